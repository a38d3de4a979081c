using BenchmarkDotNet.Attributes;
using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>
/// The 1080p call under BenchmarkDotNet, for error bars and allocations. Each call repeats alone, so its caches are
/// warm.
/// </summary>
[MemoryDiagnoser]
public class LabelingBenchmarks : IDisposable
{
    private readonly Answer answer = new();
    private Mat mask = null!;
    private ComponentLabeler labeler = null!;

    public static IEnumerable<string> Images => Cases.Select(input => input.Image).Distinct();

    public static IEnumerable<CclDevice> Devices => Chosen.Devices;

    [ParamsSource(nameof(Images))]
    public string Image { get; set; } = "";

    [ParamsSource(nameof(Devices))]
    public CclDevice Device { get; set; } = null!;

    internal static Settings Chosen { get; set; } = null!;

    private static IEnumerable<Case> Cases => Case.Photos(Chosen.Photos, 1920, 1080).Concat(Case.Noise(1920, 1080, 50));

    [GlobalSetup]
    public void Prepare()
    {
        (mask, labeler) = (Cases.First(input => input.Image == Image).Make(), new ComponentLabeler(Device));
        answer.Count = OpenCv();
        using LabelResult result = labeler.Label(mask);
        Report.RequireSame(answer.Difference(result.Count, result.Labels, result.Stats, result.Centroids), Image);
    }

    [Benchmark(Baseline = true)]
    public int OpenCv() => Cv2.ConnectedComponentsWithStats(mask, answer.Labels, answer.Stats, answer.Centroids);

    [Benchmark]
    public int Ours() => labeler.ConnectedComponentsWithStats(mask, answer.Labels, answer.Stats, answer.Centroids);

    [GlobalCleanup]
    public void Dispose()
    {
        labeler.Dispose();
        mask.Dispose();
        answer.Dispose();
        GC.SuppressFinalize(this);
    }
}
