using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Rivals;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>The library on one thread against <see cref="PlainRunLabeler"/>.</summary>
internal static class RivalTable
{
    [Suite("rival", "Labels and stats on one thread, against a short run labeler.")]
    public static void Print(Settings settings)
    {
        using var limit = new ThreadLimit(1);
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table("One thread, labels and stats", "Input", "Rival ms", "Ours ms", "Floor ms", "Speed-up", "Worst");
        Row($"{settings.PhotoKind} 1920x1080", Case.Photos(settings.Photos, 1920, 1080));
        Row($"{settings.PhotoKind} 256x256", Case.ShrunkPhotos(settings.Photos, 256));
        Row($"{settings.PhotoKind} 64x64", Case.ShrunkPhotos(settings.Photos, 64));
        Row("Noise 1920x1080", Case.Noise(1920, 1080, 10, 50, 90));

        void Row(string name, IEnumerable<Case> cases)
        {
            Case[] inputs = [.. cases];
            double[][] races = [.. inputs.Select(input => Time(labeler, input))];
            for (int i = 0; settings.IsVerbose && i < races.Length; i++)
            {
                Print($"{inputs[i]}", [races[i]]);
            }

            Print(name, races);
        }
    }

    private static void Print(string name, double[][] races)
    {
        double[] means = Race.GeometricMeans(races);
        Report.Row([
            name, .. means.Select(Report.Time), $"{means[0] / means[1]:F2}x",
            $"{races.Min(race => race[0] / race[1]):F2}x"]);
    }

    private static double[] Time(ComponentLabeler labeler, Case input)
    {
        using Mat mask = input.Make();
        var options = new LabelOptions { Connectivity = input.Connectivity };
        using LabelResult result = labeler.Label(mask, options);
        using Mat padded = new(mask.Rows + 1, mask.Cols, MatType.CV_32SC1), labels = padded.RowRange(0, mask.Rows);
        var rival = new PlainRunLabeler(mask.Cols, mask.Rows);
        rival.Label(mask, labels, input.Connectivity);
        Report.RequireSame(rival.Difference(mask, labels, input.Connectivity), $"{input}");
        return Floor.RaceWith(
            mask, () => rival.Label(mask, labels, input.Connectivity), () => labeler.Label(mask, options, result));
    }
}
