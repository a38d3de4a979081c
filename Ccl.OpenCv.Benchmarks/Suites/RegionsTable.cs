using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>
/// Contours, outlines and masks of components on the CPU, against the usual way to get each from OpenCV.
/// </summary>
internal static class RegionsTable
{
    private const int Width = 1920, Height = 1080;

    [Suite("regions", "Contours, and each component's outline, mask and mean.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Table($"{settings.PhotoKind} {Width}x{Height}",
            [.. settings.Photos.Select(photo => (photo.Name, Photos.Mask(photo.Grey, Width, Height)))]);
        Table(
            $"30% and 50% noise of grain 4, {Width}x{Height}",
            [("30%", Patterns.Noise(Width, Height, 0.3, 4)), ("50%", Patterns.Noise(Width, Height, 0.5, 4))]);

        void Table(string title, (string Name, Mat Mask)[] masks) =>
            PrintTable(labeler, title, masks, settings.IsVerbose);
    }

    [Suite("region-masks", "As regions, with the --images taken as masks, at their own sizes.")]
    public static void PrintMasks(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        PrintTable(
            labeler,
            "Masks",
            [.. settings.Photos.Select(photo => (photo.Name, photo.Grey.Clone()))],
            settings.IsVerbose);
    }

    [Suite("region-scale", "Time for each run in regions, with the mask tiled ten times over.")]
    public static void PrintScaling(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        (string Name, Mat Mask)[] tiles =
        [
            (settings.Photos[0].Name, Photos.Mask(settings.Photos[0].Grey, Width, Height)),
            ("50% noise of grain 4", Patterns.Noise(Width, Height, 0.5, 4)),
        ];
        foreach ((string name, Mat tile) in tiles)
        {
            using Mat small = tile, large = tile.Repeat(2, 5);
            Report.Table(
                $"Scaling of regions on {labeler.Device}",
                $"{name}, {Width}x{Height}",
                "ns a run",
                "Tiled 5 by 2",
                "Growth");
            foreach ((string job, Func<ComponentLabeler, Mat, RegionRace> prepare) in RegionRace.Jobs)
            {
                using RegionRace first = prepare(labeler, small), second = prepare(labeler, large);
                ScalingRow(job, first.Ours, second.Ours);
            }

            // What merely reading the mask costs once it has left the cache.
            ScalingRow("The floor, `Cv2.CountNonZero`", () => small.CountNonZero(), () => large.CountNonZero());

            void ScalingRow(string job, Action onSmall, Action onLarge)
            {
                double before = TimeARun(onSmall, small), after = TimeARun(onLarge, large);
                Report.Row(job, $"{before:F1}", $"{after:F1}", $"{after / before:F2}x");
            }
        }

        double TimeARun(Action call, Mat mask)
        {
            using LabelResult all = labeler.Label(mask, new LabelOptions { Outputs = LabelOutputs.Regions });
            return Race.Medians(call)[0] * 1e6
                / Enumerable.Range(1, all.Count - 1).Sum(label => all.RunsOf(label).Length);
        }
    }

    private static void PrintTable(
        ComponentLabeler labeler, string title, (string Name, Mat Mask)[] masks, bool isVerbose)
    {
        Report.Table($"Regions on {labeler.Device}", title, "OpenCV ms", "Ours ms", "Speed-up", "Worst");
        foreach ((string job, Func<ComponentLabeler, Mat, RegionRace> prepare) in RegionRace.Jobs)
        {
            var times = new List<double[]>();
            foreach ((string name, Mat mask) in masks)
            {
                using RegionRace race = prepare(labeler, mask);
                Report.RequireSame(race.Difference(), $"{job}, {name}");
                times.Add(Race.Medians(race.OpenCv, race.Ours));
                if (isVerbose)
                {
                    Row($"{job}: {name}", times[^1..]);
                }
            }

            Row(job, times);
        }

        Array.ForEach(masks, input => input.Mask.Dispose());
    }

    private static void Row(string name, List<double[]> times)
    {
        double theirs = Race.GeometricMean(times.Select(pair => pair[0])),
            ours = Race.GeometricMean(times.Select(pair => pair[1]));
        Report.Row(
            name,
            Report.Time(theirs),
            Report.Time(ours),
            Report.Ratio(theirs / ours),
            Report.Ratio(times.Min(pair => pair[0] / pair[1])));
    }
}
