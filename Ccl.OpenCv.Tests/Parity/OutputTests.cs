using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Parity;

/// <summary>Outputs follow <c>Mat.Create</c>, as OpenCV's do.</summary>
public sealed class OutputTests(Target target) : TargetFixture(target)
{
    [Test]
    public void ViewsOfTheRightShapeAreWrittenInPlaceAndNothingAroundThem(
        [Values(1, 70, 128)] int width, [Values(MatType.CV_32S, MatType.CV_16U)] int depth)
    {
        using Mat mask = Patterns.Noise(width, 41, 0.4);
        using Answer expected = Oracle.OpenCv(mask, type: depth);
        Mat[] wanted = [expected.Labels, expected.Stats, expected.Centroids];
        Mat[] frames = [.. wanted.Select(mat => new Mat(mat.Rows + 2, mat.Cols + 2, mat.Type(), Scalar.All(77)))];
        Mat[] views = [.. frames.Select(frame => frame[1, frame.Rows - 1, 1, frame.Cols - 1])];
        LabelInto(mask, views[0], views[1], views[2], new LabelOptions(), depth);
        foreach ((Mat inner, Mat frame) in wanted.Zip(frames))
        {
            using Mat framed = inner.CopyMakeBorder(1, 1, 1, 1, BorderTypes.Constant, Scalar.All(77));
            Oracle.AssertSame(framed, frame);
        }
    }

    [Test]
    public void OutputsOfAnotherShapeAreReallocated()
    {
        using Mat mask = Patterns.Noise(50, 40, 0.4), labels = new(40, 50, MatType.CV_32FC1),
            stats = new(3, 3, MatType.CV_8UC3),
            centroids = new(900, 2, MatType.CV_64FC1);
        using Answer expected = Oracle.OpenCv(mask);
        Assert.That(
            expected.Difference(
                LabelInto(mask, labels, stats, centroids, new LabelOptions()), labels, stats, centroids),
            Is.Null);
    }

    [Test]
    public void TheImageMayBeAnOutput([Range(0, 2)] int which)
    {
        using Mat mask = Patterns.Noise(300, 200, 0.4);
        using Answer expected = Oracle.OpenCv(mask), actual = new();
        Mat[] outputs = [actual.Labels, actual.Stats, actual.Centroids];
        mask.CopyTo(outputs[which]);
        actual.Count = LabelInto(outputs[which], outputs[0], outputs[1], outputs[2], new LabelOptions());
        Assert.That(expected.Difference(actual), Is.Null);
    }

    [Test]
    public void OneMatPassedTwiceHoldsTheLaterOutput()
    {
        using Mat mask = Patterns.Noise(300, 200, 0.4), both = new(), centroids = new();
        using Answer expected = Oracle.OpenCv(mask);
        LabelInto(mask, both, both, centroids, new LabelOptions());
        Oracle.AssertSame(expected.Stats, both);
    }

    [Test]
    public void UMatsAndExpressionsWork()
    {
        using Mat mask = Patterns.Noise(90, 70, 0.4), inverse = ~mask;
        using UMat image = new(), labels = new(), stats = new(), centroids = new();
        using Answer expected = Oracle.OpenCv(mask), actual = new();
        mask.CopyTo(image);
        actual.Count = LabelInto(image, labels, stats, centroids, new LabelOptions());
        labels.CopyTo(actual.Labels);
        stats.CopyTo(actual.Stats);
        centroids.CopyTo(actual.Centroids);
        Assert.That(expected.Difference(actual), Is.Null);

        MatExpr expression = ~inverse;
        using var fromExpression = new Answer();
        fromExpression.Count =
            LabelInto(
                expression, fromExpression.Labels, fromExpression.Stats, fromExpression.Centroids, new LabelOptions());
        GC.KeepAlive(expression);
        Assert.That(expected.Difference(fromExpression), Is.Null);
    }

    [Test]
    public void SpansGiveTheSameAnswer()
    {
        using Mat whole = Patterns.Noise(140, 50, 0.45), view = whole[new Rect(0, 0, 131, 50)];
        using Answer expected = Oracle.OpenCv(view);
        int[] labels = new int[131 * 50];
        byte[] mask = new byte[131 * 50];
        var options = new LabelOptions { Outputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask };
        using LabelResult result =
            FromTarget(Labeler.Label(whole.AsSpan<byte>()[..^9], 131, 50, 140, labels, options, mask: mask));
        using var labelMat = Mat.FromPixelData(50, 131, MatType.CV_32SC1, labels);
        Assert.That(expected.Difference(result.Count, labelMat, result.Stats, result.Centroids), Is.Null);
        Assert.That(mask, Is.EqualTo(view.Ints()));
        Assert.That(() => result.Labels, Throws.InvalidOperationException.With.Message.Contains("span"));
    }
}
