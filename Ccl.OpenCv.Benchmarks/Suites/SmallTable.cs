using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>The images on which the fixed cost of a call, a row or a run shows most.</summary>
internal static class SmallTable
{
    private static readonly (int Width, int Height)[] StripeSizes = [(256, 256), (640, 480), (1024, 768), (1920, 1080)];

    [Suite("small", "Small, thin and striped images on the CPU.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        IEnumerable<Case> stripes = StripeSizes.SelectMany(size =>
            Case.Both($"{size.Width}x{size.Height}", () => Patterns.Named["vertical stripes"](size.Width, size.Height)));
        MainTable.Header($"Small and awkward images on {labeler.Device}");
        foreach (int side in new[] { 256, 64 })
        {
            Row($"{settings.PhotoKind} {side}x{side}, with stats", Case.ShrunkPhotos(settings.Photos, side), withStats: true);
            MainTable.Row("The same, into a reused result",
                [.. Case.ShrunkPhotos(settings.Photos, side).Select(input => IntoResult(labeler, input))]);
        }

        Row("Noise 2x4096, labels only", Case.Noise(2, 4096, 50), withStats: false);
        Row("Upright stripes, labels only", stripes, withStats: false);
        Row("Upright stripes, with stats", stripes, withStats: true);

        void Row(string name, IEnumerable<Case> cases, bool withStats) =>
            MainTable.Row(name, [.. cases.Select(input => Duel.Run(labeler, input, withStats))]);
    }

    /// <summary>This spares the four wrappers that OpenCvSharp makes for the arguments of a call.</summary>
    private static Duel IntoResult(ComponentLabeler labeler, Case input)
    {
        using Mat mask = input.Make();
        using var theirs = new Answer();
        var options = new LabelOptions { Connectivity = input.Connectivity };
        using LabelResult ours = labeler.Label(mask, options);
        double[] times = Floor.RaceWith(
            mask,
            () => theirs.Count = Cv2.ConnectedComponentsWithStats(mask, theirs.Labels, theirs.Stats, theirs.Centroids, input.Connectivity),
            () => labeler.Label(mask, options, ours));
        Report.RequireSame(theirs.Difference(ours.Count, ours.Labels, ours.Stats, ours.Centroids), $"{input}");
        return new Duel(input, times[0], times[1], times[2]);
    }
}
