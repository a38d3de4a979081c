using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using OpenCvSharp;
using Job = Ccl.OpenCv.Benchmarks.Suites.RegionRace.Job;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>The common call of <c>FindContours</c>, and the masks on which contours and outlines do worst.</summary>
internal static class ContourTables
{
    private const int Width = 1920, Height = 1080;

    [Suite("contours", "FindContours at 1080p: its share on one thread, and against --baseline if that is given.")]
    public static void Print(Settings settings)
    {
        (string Name, Case[] Cases)[] inputs =
        [
            (settings.PhotoKind, [.. Case.Photos(settings.Photos, Width, Height).Where(IsEightConnected)]),
            ("Noise of grain 4", [Noise(Width, Height, 0.3, grain: 4), Noise(Width, Height, 0.5, grain: 4)]),
        ];
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table($"Contours on many cores, {Width}x{Height}", ["Input and call", .. SerialShare.Columns]);
        foreach ((string name, Case[] cases) in inputs)
        {
            foreach (Job job in new[] { RegionRace.External, RegionRace.Tree })
            {
                SerialShare[] shares =
                    [.. cases.Select(input => With(labeler, job, input, race => SerialShare.Of(race.Ours)))];
                Report.Row([$"{name}, {job.Name}", .. SerialShare.Mean(shares).Cells]);
            }
        }

        if (settings.Baseline is null)
        {
            return;
        }

        var build = new Build(settings.Baseline.FullName);
        Report.Table(
            $"{RegionRace.External.Name} against the baseline", "Input", "Baseline ms", "Ours ms", "Speed-up", "Worst");
        foreach ((string name, Case[] cases) in inputs)
        {
            foreach (int? threads in new int?[] { null, 1 })
            {
                using var limit = new ThreadLimit(threads);
                Row(threads is null ? name : $"{name}, one thread",
                    [.. cases.Select(input => BaselineTable.Time(build, input, Jobs.Contours))]);
            }
        }
    }

    [Suite("contour-cliffs", "Contours and outlines on tiny, thin, empty and awkward masks, against OpenCV.")]
    public static void PrintCliffs(Settings settings)
    {
        Case[] tiny = [Noise(4, 4, 0.5), Noise(8, 8, 0.5), Noise(16, 16, 0.4, grain: 2), Noise(32, 32, 0.4, grain: 4)];
        Case[] thin = [Noise(1, 4096, 0.5), Noise(8, 4096, 0.5), Noise(20, 1500, 0.5), Noise(4096, 1, 0.5)];
        Case[] patterns = [.. Case.Patterns(640, 480).Where(IsEightConnected)];
        Case[] blob = [Drawn("disc", () => Blob(Width, Height)), Drawn("4096² disc", () => Blob(4096, 4096))];
        Case[] porous =
            [Noise(Width, Height, 0.5, grain: 4), Noise(Width, Height, 0.8, grain: 4), Noise(Width, Height, 0.7)];
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table("Cliffs of contours", "Input and call", "OpenCV ms", "Ours ms", "Speed-up", "Worst");
        Cliff("4x4 to 32x32", tiny, RegionRace.IntoMats, RegionRace.External);
        Cliff("Empty 16x16", [Noise(16, 16, 0)], RegionRace.IntoMats, RegionRace.External);
        Cliff("Thin noise", thin, RegionRace.External);
        Cliff("Patterns 640x480", patterns, RegionRace.External);
        Cliff("One huge blob", blob, RegionRace.Outline, RegionRace.External, RegionRace.EveryPixel);
        Cliff("One huge blob full of holes", porous, RegionRace.Outline, RegionRace.External);
        Cliff(
            $"{settings.PhotoKind} {Width}x{Height}",
            [.. Case.Photos(settings.Photos, Width, Height).Where(IsEightConnected)],
            RegionRace.EveryPixel,
            RegionRace.IntoMats);

        void Cliff(string name, Case[] cases, params Job[] jobs)
        {
            foreach (Job job in jobs)
            {
                double[][] races =
                    [.. cases.Select(input => With(labeler, job, input, race => Race.Medians(race.OpenCv, race.Ours)))];
                for (int i = 0; settings.IsVerbose && i < cases.Length; i++)
                {
                    Row($"{cases[i].Image}, {job.Name}", [races[i]]);
                }

                Row($"{name}, {job.Name}", races);
            }
        }
    }

    private static T With<T>(ComponentLabeler labeler, Job job, Case input, Func<RegionRace, T> measure)
    {
        using Mat mask = input.Make();
        using RegionRace race = job.Prepare(labeler, mask);
        Report.RequireSame(race.Difference(), $"{job.Name}, {input.Image}");
        return measure(race);
    }

    private static void Row(string name, double[][] races)
    {
        double[] means = Race.GeometricMeans(races);
        double worst = races.Min(race => race[0] / race[1]);
        Report.Row([name, .. means.Select(Report.Time), $"{means[0] / means[1]:F2}x", $"{worst:F2}x"]);
    }

    private static bool IsEightConnected(Case input) => input.Connectivity == PixelConnectivity.Connectivity8;

    private static Case Drawn(string name, Func<Mat> make) => new(name, make, PixelConnectivity.Connectivity8);

    private static Case Noise(int width, int height, double density, int grain = 1) => Drawn(
        $"{100 * density:F0}% noise of grain {grain}, {width}x{height}",
        () => Patterns.Noise(width, height, density, grain));

    private static Mat Blob(int width, int height)
    {
        var mask = new Mat(height, width, MatType.CV_8UC1, Scalar.Black);
        mask.Circle(width / 2, height / 2, (height / 2) - 8, Scalar.White, thickness: -1);
        return mask;
    }
}
