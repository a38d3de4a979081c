using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Looks for cliffs: varies one thing at a time, and reports where the library is weakest.</summary>
internal static class SweepTable
{
    private const int Pixels = 1 << 15;

    private static readonly int[] Widths = [1, 2, 3, 4, 8, 15, 16, 33, 63, 64, 65, 129, 1024];
    private static readonly int[] Heights = [1, 2, 3, 4, 8, 16];
    private static readonly int[] Sides = [96, 192, 384, 512, 768, 1024];
    private static readonly int[] Percents = [1, 5, 20, 40, 60, 80, 95, 99];
    private static readonly int[] Grains = [2, 3, 4, 8, 16, 64];

    [Suite("sweep", "Noise of many widths, heights, sizes, densities and grains, against OpenCV.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        MainTable.Header("Sweeps of noise");
        foreach (bool withStats in new[] { true, false })
        {
            Sweep("Width 1 to 1,024", Widths.SelectMany(width => Noise(width, Pixels / width, 50, 1)));
            Sweep("Height 1 to 16", Heights.SelectMany(height => Noise(Pixels / height, height, 50, 1)));
            Sweep("Side 96 to 1,024", Sides.SelectMany(side => Noise(side, side, 50, 4)));
            Sweep("Density 1% to 99%", Percents.SelectMany(percent => Noise(640, 480, percent, 1)));
            Sweep("Grain 2 to 64", Grains.SelectMany(grain => Noise(640, 480, 50, grain)));

            void Sweep(string name, IEnumerable<Case> cases)
            {
                List<Duel> duels = [.. cases.Select(input => Duel.Run(labeler, input, withStats))];
                duels.Where(_ => settings.IsVerbose).ToList().ForEach(duel => MainTable.Row($"{duel.Case}", [duel]));
                MainTable.Row($"{name}, {(withStats ? "with stats" : "labels only")}", duels);
            }
        }
    }

    [Suite("option-sweep", "What each option costs on unlike masks, over the call without it.")]
    public static void PrintOptions(Settings settings)
    {
        Case[] inputs =
        [
            Case.Photos(settings.Photos, 640, 480).ElementAt(1),
            Noise(640, 480, 10, 1).Last(),
            Noise(640, 480, 50, 1).Last(),
            Noise(640, 480, 50, 8).Last(),
            Noise(8, 4096, 50, 1).Last(),
            Case.Patterns(640, 480).Last(input => input.Image.StartsWith("vertical", StringComparison.Ordinal)),
        ];
        string[] jobs =
        [
            Jobs.StatsOnly, Jobs.Specks, Jobs.Border, Jobs.Largest, Jobs.ManyLargest, Jobs.Predicate, Jobs.Classes,
            Jobs.Holes, Jobs.Shape, Jobs.Intensity, Jobs.Outline,
        ];
        Report.Table(
            "Each option, as a multiple of labels and stats", ["8-connected", .. inputs.Select(input => input.Image)]);
        foreach (string job in jobs)
        {
            Report.Row([job, .. inputs.Select(input => $"{Multiple(input, job):F1}")]);
        }
    }

    private static double Multiple(Case input, string job)
    {
        using Mat mask = input.Make();
        (Action Run, Func<int> Finish) plain = Jobs.Prepare(Jobs.IntoResult, mask, input.Connectivity, []);
        (Action Run, Func<int> Finish) option = Jobs.Prepare(job, mask, input.Connectivity, []);
        double[] times = Race.Medians(plain.Run, option.Run);
        plain.Finish();
        option.Finish();
        return times[1] / times[0];
    }

    private static IEnumerable<Case> Noise(int width, int height, int percent, int grain) => Case.Both(
        $"{percent}% of grain {grain}, {width}x{height}", () => Patterns.Noise(width, height, percent / 100.0, grain));
}
