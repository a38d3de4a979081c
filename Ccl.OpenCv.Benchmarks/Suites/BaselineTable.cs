using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>This build's CPU back end against another's.</summary>
internal static class BaselineTable
{
    [Suite("baseline", "The CPU back end against the build that --baseline names.")]
    public static void Print(Settings settings)
    {
        var build = new Build(settings.Baseline?.FullName
            ?? throw new InvalidDataException("Name another build's Ccl.OpenCv.dll with --baseline."));
        Case[] photos = [.. Case.Photos(settings.Photos, 1920, 1080)], noise = [.. Case.Noise(1920, 1080, 10, 50, 90)];
        Case[] eightConnected = [.. photos.Where(input => input.Connectivity == PixelConnectivity.Connectivity8)];
        string hd = $"{settings.PhotoKind} 1920x1080", kind = settings.PhotoKind;
        Report.Table("Against the baseline", "Input and call", "Speed-up", "Worst", "Worst case");
        foreach (string job in new[] { Jobs.WithStats, Jobs.LabelsOnly })
        {
            Row(hd, photos, job);
            Row($"{hd}, one thread", photos, job, threads: 1);
            Row($"{kind} 4096x4096", Case.Photos(settings.Photos.Take(3), 4096, 4096), job);
            Row($"{kind} 256x256", Case.ShrunkPhotos(settings.Photos, 256), job);
            Row($"{kind} 64x64", Case.ShrunkPhotos(settings.Photos, 64), job);
            Row("Noise 1920x1080", noise, job);
            Row("Patterns 640x480", Case.Patterns(640, 480), job);
            Row("Tiny and thin noise", Case.Thin, job);
        }

        foreach (string job in new[]
        {
            Jobs.StatsOnly, Jobs.Specks, Jobs.Largest, Jobs.Classes, Jobs.Holes, Jobs.Shape, Jobs.Intensity,
            Jobs.Outline, Jobs.Opening, Jobs.Strips,
        })
        {
            Row(hd, eightConnected, job);
            Row("50% noise 1920x1080", [noise[3]], job);
        }

        Row("Seven classes of noise 1920x1080", Case.Classes(1920, 1080, 7), Jobs.LargestOfEach);
        Row("Blobs, noise and cells at 128³", [
            new("blobs", () => Voxels.Blobs(128), PixelConnectivity.Connectivity8),
            new("noise", () => Voxels.Noise(128, 128, 128, 0.5), PixelConnectivity.Connectivity8),
            new("cells", () => Voxels.Cells(128, MatType.CV_16UC1), PixelConnectivity.Connectivity8)], Jobs.Volume);

        void Row(string name, IEnumerable<Case> cases, string job, int? threads = null)
        {
            using var limit = new ThreadLimit(threads);
            (Case Input, double[] Times)[] races = [.. cases.Select(input => (input, Time(build, input, job)))];
            double[] means = Race.GeometricMeans([.. races.Select(race => race.Times)]);
            (Case worst, double[] times) = races.MinBy(race => race.Times[0] / race.Times[1]);
            foreach ((Case input, double[] pair) in races.Where(_ => settings.IsVerbose))
            {
                string detail = $"{Report.Time(pair[0])} to {Report.Time(pair[1])} ms";
                Report.Row($"{input}, {job}", $"{pair[0] / pair[1]:F2}x", "", detail);
            }

            Report.Row($"{name}, {job}", $"{means[0] / means[1]:F2}x", $"{times[0] / times[1]:F2}x", $"{worst}");
        }
    }

    /// <summary>The baseline's median, and ours.</summary>
    public static double[] Time(Build build, Case input, string job)
    {
        using Mat mask = input.Make();
        using var answer = new Answer();
        Mat[] outputs = [answer.Labels, answer.Stats, answer.Centroids];
        (Action Run, Func<int> Finish) theirs = build.Prepare(job, mask, input.Connectivity, outputs);
        (Action Run, Func<int> Finish) ours = Jobs.Prepare(job, mask, input.Connectivity, outputs);
        double[] times = Race.Medians(theirs.Run, ours.Run);
        return theirs.Finish() == ours.Finish()
            ? times
            : throw new InvalidDataException($"The builds disagree on {input}, {job}.");
    }
}
