using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>The whole call against OpenCV's, for each kind of image.</summary>
internal static class MainTable
{
    private static readonly int[] Densities = [10, 30, 50, 70, 90];
    private static readonly (int Width, int Height)[] PatternSizes = [(64, 64), (256, 256), (1024, 768)];

    [Suite("table", "The whole call against OpenCV's.")]
    public static void Print(Settings settings)
    {
        foreach (CclDevice device in settings.Devices)
        {
            using var labeler = new ComponentLabeler(device);
            Header(Report.Title(device));
            foreach (bool withStats in new[] { true, false })
            {
                string outputs = withStats ? "with stats" : "labels only";
                Kind($"{settings.PhotoKind} 1920x1080", Case.Photos(settings.Photos, 1920, 1080));

                // A software adapter takes too long over the rest, and its times say nothing about a GPU.
                if (device.IsHardware)
                {
                    Kind($"{settings.PhotoKind} 4096x4096", Case.Photos(settings.Photos.Take(3), 4096, 4096));
                    Kind($"{settings.PhotoKind} 256x256", Case.ShrunkPhotos(settings.Photos, 256));
                    Kind($"{settings.PhotoKind} 64x64", Case.ShrunkPhotos(settings.Photos, 64));
                    Kind("Noise 10% to 90%, 1920x1080", Case.Noise(1920, 1080, Densities));
                    Kind("Patterns, 64x64 to 1024x768", PatternSizes.SelectMany(
                        size =>
                            Case.Patterns(size.Width, size.Height).Concat(Case.Noise(size.Width, size.Height, 50))));
                    Kind("Tiny and thin noise", Case.Thin);
                }

                void Kind(string name, IEnumerable<Case> cases)
                {
                    List<Duel> duels = [.. cases.Select(input => Duel.Run(labeler, input, withStats))];
                    duels.Where(_ => settings.IsVerbose).ToList().ForEach(duel => Row($"{duel.Case}", [duel]));
                    Row($"{name}, {outputs}", duels);
                }
            }
        }
    }

    public static void Header(string title) =>
        Report.Table(title, "Input", "OpenCV ms", "Ours ms", "Floor ms", "Speed-up", "Worst", "Worst case");

    public static void Row(string name, List<Duel> duels)
    {
        Duel worst = duels.MinBy(duel => duel.Ratio)!;
        Report.Row(name, Report.Time(Mean(duel => duel.OpenCv)), Report.Time(Mean(duel => duel.Ours)),
            Report.Time(Mean(duel => duel.Floor)),
            Report.Ratio(Mean(duel => duel.Ratio)),
            Report.Ratio(worst.Ratio),
            $"{worst.Case}");

        double Mean(Func<Duel, double> figure) => Race.GeometricMean(duels.Select(figure));
    }
}
