using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Two uses of the options against the best that OpenCvSharp can do in a few lines.</summary>
internal static class OptionsTable
{
    private const int SpeckArea = 50;

    [Suite("options", "Stats alone, and speck removal.")]
    public static void Print(Settings settings)
    {
        foreach (CclDevice device in settings.Devices.Where(device => device.IsHardware))
        {
            using var labeler = new ComponentLabeler(device);
            Report.Table(
                $"Options on {device}", $"{settings.PhotoKind} 1920x1080", "OpenCV ms", "Ours ms", "Speed-up", "Worst");
            Row("Stats only", input => StatsOnly(labeler, input));
            Row($"Specks under {SpeckArea} pixels removed", input => RemoveSpecks(labeler, input));
        }

        void Row(string name, Func<Case, double[]> race)
        {
            double[][] times = [.. Case.Photos(settings.Photos, 1920, 1080).Select(race)];
            double theirs = Race.GeometricMean(times.Select(pair => pair[0])),
                ours = Race.GeometricMean(times.Select(pair => pair[1]));
            Report.Row(name, Report.Time(theirs), Report.Time(ours), Report.Ratio(theirs / ours),
                Report.Ratio(times.Min(pair => pair[0] / pair[1])));
        }
    }

    private static double[] StatsOnly(ComponentLabeler labeler, Case input)
    {
        using Mat mask = input.Make();
        using var theirs = new Answer();
        using var ours = new LabelResult();
        var options = new LabelOptions { Connectivity = input.Connectivity, Outputs = LabelOutputs.Stats };
        return Checked(
            () => Cv2.ConnectedComponentsWithStats(
                mask, theirs.Labels, theirs.Stats, theirs.Centroids, input.Connectivity),
            () => labeler.Label(mask, options, ours),
            () => Answer.Difference(theirs.Stats, ours.Stats, "stats")
                ?? Answer.Difference(theirs.Centroids, ours.Centroids, "centroids"),
            input);
    }

    private static double[] RemoveSpecks(ComponentLabeler labeler, Case input)
    {
        using Mat mask = input.Make(), cleaned = new(mask.Size(), MatType.CV_8UC1);
        using var theirs = new Answer();
        using var ours = new LabelResult();
        var options =
            new LabelOptions { Connectivity = input.Connectivity, Outputs = LabelOutputs.Mask, MinArea = SpeckArea };
        return Checked(
            () => EraseSpecks(mask, input.Connectivity, theirs, cleaned), () => labeler.Label(mask, options, ours),
            () => Answer.Difference(cleaned, ours.Mask, "mask"), input);
    }

    /// <summary>Visits only the specks' own boxes, which beats a look-up for every pixel.</summary>
    private static void EraseSpecks(Mat mask, PixelConnectivity connectivity, Answer found, Mat cleaned)
    {
        int count = Cv2.ConnectedComponentsWithStats(mask, found.Labels, found.Stats, found.Centroids, connectivity),
            width = mask.Cols;
        mask.CopyTo(cleaned);
        ReadOnlySpan<int> labels = found.Labels.AsSpan<int>(), stats = found.Stats.AsSpan<int>();
        Span<byte> pixels = cleaned.AsSpan<byte>();
        for (int label = 1; label < count; label++)
        {
            ReadOnlySpan<int> row = stats.Slice(5 * label, 5);
            for (int i = 0; row[4] < SpeckArea && i < row[2] * row[3]; i++)
            {
                int at = ((row[1] + (i / row[2])) * width) + row[0] + (i % row[2]);
                pixels[at] = labels[at] == label ? byte.MinValue : pixels[at];
            }
        }
    }

    private static double[] Checked(Action theirs, Action ours, Func<string?> difference, Case input)
    {
        theirs();
        ours();
        Report.RequireSame(difference(), $"{input}");
        return Race.Medians(theirs, ours);
    }
}
