using Ccl.OpenCv.Benchmarks;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>What the answer must be, worked out with OpenCV one step at a time.</summary>
internal static class Oracle
{
    /// <summary>
    /// Narrow labels are converted from wide ones, because OpenCV gives up on them far sooner than it must.
    /// </summary>
    public static Answer OpenCv(Mat mask, LabelOptions order = null, MatType? type = null)
    {
        order ??= new LabelOptions();
        var answer = new Answer();
        answer.Count = Cv2.ConnectedComponentsWithStatsWithAlgorithm(
            mask, answer.Labels, answer.Stats, answer.Centroids, order.Connectivity, MatType.CV_32S, order.Algorithm);
        answer.Labels.ConvertTo(answer.Labels, type ?? MatType.CV_32S);
        return answer;
    }

    public static void AssertMatches(this LabelResult result, Answer expected) =>
        Assert.That(expected.Difference(result.Count, result.Labels, result.Stats, result.Centroids), Is.Null);

    public static void AssertSame(Mat expected, Mat actual) =>
        Assert.That(Answer.Difference(expected, actual, "image"), Is.Null);

    public static int[] Ints(this Mat mat)
    {
        using var packed = new Mat();
        mat.ConvertTo(packed, MatType.CV_32S);
        return packed.AsSpan<int>().ToArray();
    }

    /// <summary>Digits, in rows separated by slashes.</summary>
    public static Mat Parse(string picture)
    {
        string[] rows = picture.Split('/');
        using var shared = Mat.FromPixelData(
            rows.Length,
            rows[0].Length,
            MatType.CV_8UC1,
            rows.SelectMany(row => row.Select(digit => (byte)(digit - '0'))).ToArray());
        return shared.Clone();
    }
}
