using System.Diagnostics;
using System.Globalization;
using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>What the first call costs, in a fresh process that has loaded OpenCV and nothing of the library.</summary>
internal static class FirstCallTable
{
    /// <summary>The argument that makes this program such a process.</summary>
    public const string ChildArgument = "--time-first-call";

    private const int Processes = 9;

    [Suite("first", "The first call in a fresh process.")]
    public static void Print(Settings settings)
    {
        string[] builds =
        [
            typeof(GpuCv2).Assembly.Location,
            .. settings.Baseline is { } other ? [other.FullName] : Array.Empty<string>(),
        ];
        Report.Table(
            "The first call, 1920x1080, with stats",
            ["CCL_BACKEND", "Ours ms", .. builds.Skip(1).Select(_ => "Baseline ms")]);
        foreach (string backend in new[] { "cpu", "auto" })
        {
            double[][] times =
            [
                .. Enumerable.Range(0, Processes)
                    .Select(_ => builds.Select(build => TimeChild(build, backend)).ToArray()),
            ];
            Report.Row(
                [backend, .. builds.Select((_, column) => Report.Time(Race.Median(times.Select(row => row[column]))))]);
        }
    }

    public static void RunChild(string build)
    {
        using Mat mask = Patterns.Noise(1920, 1080, 0.5, grain: 16);
        Func<Mat, IDisposable> call = new Build(build).FirstCall;
        long start = Stopwatch.GetTimestamp();
        using IDisposable result = call(mask);
        Console.WriteLine(Stopwatch.GetElapsedTime(start).TotalMilliseconds.ToString(CultureInfo.InvariantCulture));
    }

    private static double TimeChild(string build, string backend)
    {
        ProcessStartInfo start = Child.Of([ChildArgument, build]);
        start.Environment["CCL_BACKEND"] = backend;
        using Process child = Process.Start(start)!;
        return double.TryParse(child.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture, out double milliseconds)
            ? milliseconds
            : throw new InvalidDataException($"The first call into {build} failed.");
    }
}
