using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>What would hold each kind of call back on many cores.</summary>
internal static class CoresTable
{
    [Suite("cores", "The share of each call that runs on one thread, and a model of many cores.")]
    public static void Print(Settings settings)
    {
        Case[] photos = [.. Case.Photos(settings.Photos.Take(4), 1920, 1080)];
        Case[] noise = [.. Case.Noise(1920, 1080, 10, 50)];
        string hd = $"{settings.PhotoKind} 1920x1080";
        Report.Table($"Work cut for {SerialShare.Cores} cores", ["Input and call", .. SerialShare.Columns]);
        Row(hd, photos, Jobs.WithStats);
        Row(hd, photos, Jobs.Specks);
        Row(hd, photos, Jobs.Largest);
        Row($"{settings.PhotoKind} 4096x4096", Case.Photos(settings.Photos.Take(1), 4096, 4096), Jobs.WithStats);
        Row("Noise 1920x1080", noise, Jobs.WithStats);
        Row("Noise 1920x1080", noise, Jobs.Specks);
        Row("Noise 1920x1080", noise, Jobs.Largest);
        Row("Seven classes of noise 1920x1080", Case.Classes(1920, 1080, 7), Jobs.LargestOfEach);

        static void Row(string name, IEnumerable<Case> cases, string job) =>
            Report.Row([$"{name}, {job}", .. SerialShare.Mean([.. cases.Select(input => Share(input, job))]).Cells]);
    }

    private static SerialShare Share(Case input, string job)
    {
        using Mat mask = input.Make();
        using var answer = new Answer();
        (Action run, Func<int> finish) =
            Jobs.Prepare(job, mask, input.Connectivity, [answer.Labels, answer.Stats, answer.Centroids]);
        SerialShare share = SerialShare.Of(run);
        finish();
        return share;
    }
}
