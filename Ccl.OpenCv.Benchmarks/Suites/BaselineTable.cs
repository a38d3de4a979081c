using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>This build's CPU back end against another's, with warm caches: each call repeats within its turn.</summary>
internal static class BaselineTable
{
    [Suite("baseline", "The CPU back end against the build that --baseline names, with warm caches.")]
    public static void Print(Settings settings)
    {
        string path = settings.Baseline?.FullName ?? throw new InvalidDataException("Name another build's Ccl.OpenCv.dll with --baseline.");
        (Build.LabelsCall Labels, Build.StatsCall WithStats) theirs = new Build(path).OpenCpu();
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table($"Against the baseline, on {labeler.Device}", "Input", "Baseline ms", "Ours ms", "Floor ms", "Speed-up", "Worst");
        foreach (bool withStats in new[] { true, false })
        {
            Row($"{settings.PhotoKind} 1920x1080", Case.Photos(settings.Photos, 1920, 1080), withStats);
            Row($"{settings.PhotoKind} 4096x4096", Case.Photos(settings.Photos, 4096, 4096), withStats);
            Row("Noise 10% to 90%, 1920x1080", Case.Noise(1920, 1080, 10, 30, 50, 70, 90), withStats);
            Row($"{settings.PhotoKind} 256x256", Case.ShrunkPhotos(settings.Photos, 256), withStats);
        }

        void Row(string name, IEnumerable<Case> cases, bool withStats)
        {
            double[][] times = [.. cases.Select(input => Time(input, withStats))];
            double[] means = [.. times[0].Select((_, column) => Race.GeometricMean(times.Select(row => row[column])))];
            Report.Row([
                $"{name}, {(withStats ? "with stats" : "labels only")}", .. means.Select(Report.Time),
                $"{means[0] / means[1]:F2}x", $"{times.Min(row => row[0] / row[1]):F2}x"]);
        }

        double[] Time(Case input, bool withStats)
        {
            using Mat mask = input.Make();
            using Answer expected = new(), answer = new();
            void Run((Build.LabelsCall Labels, Build.StatsCall WithStats) build, Answer into) => into.Count = withStats
                ? build.WithStats(mask, into.Labels, into.Stats, into.Centroids, input.Connectivity)
                : build.Labels(mask, into.Labels, input.Connectivity);

            (Build.LabelsCall, Build.StatsCall) ours = (labeler.ConnectedComponents, labeler.ConnectedComponentsWithStats);
            Run(theirs, expected);
            Run(ours, answer);
            Report.RequireSame(expected.Difference(answer), $"{input}");
            return Race.WarmMedians(
                () => Run(theirs, answer), () => Run(ours, answer), () => mask.ConvertTo(answer.Labels, MatType.CV_32S));
        }
    }
}
