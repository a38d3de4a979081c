using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>An image pushed in strips, against the stats-only call on the whole of it.</summary>
internal static class StripTable
{
    private const int Height = 4096, StripHeight = 256;

    [Suite("strips", "StripLabeler against the stats-only call on the whole image.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table(
            $"Strips of {StripHeight} rows on {labeler.Device}", "Input", "Whole image, ms", "Strips, ms", "Ratio",
            "Worst ratio");
        foreach (int width in (int[])[1024, 4096, 16_384])
        {
            PrintRow($"{settings.PhotoKind}, {width}x{Height}",
                settings.Photos.Select(photo => Time(labeler, Photos.Mask(photo.Grey, width, Height))));
        }

        PrintRow($"50% noise, 4096x{Height}", [Time(labeler, Patterns.Noise(4096, Height, 0.5))]);
        PrintRow($"10% noise of grain 4, 4096x{Height}", [Time(labeler, Patterns.Noise(4096, Height, 0.1, grain: 4))]);
    }

    private static void PrintRow(string name, IEnumerable<double[]> measurements)
    {
        double[][] times = [.. measurements];
        double whole = Race.GeometricMean(times.Select(pair => pair[0])),
            strips = Race.GeometricMean(times.Select(pair => pair[1]));
        Report.Row(
            name,
            Report.Time(whole),
            Report.Time(strips),
            $"{strips / whole:F2}x",
            $"{times.Max(pair => pair[1] / pair[0]):F2}x");
    }

    /// <summary>Disposes the mask.</summary>
    private static double[] Time(ComponentLabeler labeler, Mat mask)
    {
        var options = new LabelOptions { Outputs = LabelOutputs.Stats };
        int width = mask.Cols;
        Mat[] strips =
            [
                .. Enumerable.Range(0, Height / StripHeight)
                    .Select(i => new Mat(mask, new Rect(0, i * StripHeight, width, StripHeight))),
            ];
        using var belt = new StripLabeler(width);
        using LabelResult whole = labeler.Label(mask, options);
        StripComponent[] parts = [.. strips.SelectMany(belt.Push), .. belt.Finish()];
        var expected = whole.Components.Select(part => ((long)part.Area, part.Centroid.X, part.Centroid.Y)).Order();
        if (!parts.Select(part => (part.Area, part.Centroid.X, part.Centroid.Y)).Order().SequenceEqual(expected))
        {
            throw new InvalidDataException("The components of the strips are not those of the whole image.");
        }

        double[] times = Race.Medians(
            () => labeler.Label(mask, options, whole),
            () =>
            {
                Array.ForEach(strips, strip => belt.Push(strip));
                belt.Finish();
            });
        Array.ForEach([mask, .. strips], mat => mat.Dispose());
        return times;
    }
}
