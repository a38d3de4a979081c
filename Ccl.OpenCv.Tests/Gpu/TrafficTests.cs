using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Gpu;

/// <summary>The promises about a frame that carry over to any GPU.</summary>
[TestFixtureSource(nameof(Kernels))]
public sealed class TrafficTests(GpuKernels kernels)
{
    private const int Side = 1024, CountBytes = 8, RowBytes = 28;

    private static GpuKernels[] Kernels => RunLength.IsWhole ? Enum.GetValues<GpuKernels>() : [GpuKernels.Runs];

    [TestCase(LabelOutputs.Labels | LabelOutputs.Stats, true)]
    [TestCase(LabelOutputs.Regions | LabelOutputs.Stats, true)]
    [TestCase(LabelOutputs.Stats, false)]
    [TestCase(LabelOutputs.Mask | LabelOutputs.Stats, false)]
    public void ABitAPixelGoesUpAndOnlyWhatIsWantedComesDown(LabelOutputs outputs, bool needsRuns)
    {
        using Mat mask = Patterns.Noise(Side, Side, 0.3, grain: 4);
        var options = new LabelOptions { Outputs = outputs, Connectivity = PixelConnectivity.Connectivity4 };
        using Answer expected = Oracle.OpenCv(mask, options);
        int[] pixels = mask.Ints();
        int runs = pixels.Where((pixel, i) => pixel != 0 && (i % Side == 0 || pixels[i - 1] == 0)).Count();
        int rows = (expected.Count - 1) * 5 / 4;
        Traffic traffic = Measure(mask, options);
        Assert.That((traffic.BytesUp, traffic.BytesDown),
            Is.EqualTo((Side * Side / 8, CountBytes + (needsRuns ? 4 * runs : 0) + (RowBytes * rows))));
        AssertLean(traffic);
    }

    [Test]
    public void AFullHdFrameCopiesUnderAMegabyteInOneSubmission([Values] bool selects, [Values(4, 8)] int connectivity)
    {
        using Mat grey = Photos.Clouds(1), mask = Photos.Mask(grey, 1920, 1080);
        var options = new LabelOptions
        {
            Connectivity = (PixelConnectivity)connectivity,
            MinArea = selects ? 50 : 0,
            FillHoles = selects,
        };
        Traffic traffic = Measure(mask, options);
        Assert.That(traffic.BytesUp + traffic.BytesDown, Is.LessThan(1_000_000));
        AssertLean(traffic);
    }

    [Test]
    public void EveryMeasurementTogetherStillTakesOneCopyEachWay()
    {
        using Mat mask = Patterns.Noise(500, 300, 0.3, grain: 4);
        AssertLean(
            Measure(
                mask,
                new LabelOptions { MultiValued = true, MeasureShape = true, IntensityImage = mask, KeepLargest = 3 }));
    }

    [Test]
    public void AFrameWithFarMoreComponentsTakesOneMoreSubmission()
    {
        TrafficProbe probe = null;
        CclDevice device = DeviceDecorator.Wrap(
            ValidatedVulkan.Require(), inner => probe = new TrafficProbe(inner, countsAtomics: false));
        using var labeler = new ComponentLabeler(device, kernels);
        using Mat calm = Patterns.Named["solid"](Side, Side), busy = Patterns.Named["dots"](Side, Side);
        using Answer expected = Oracle.OpenCv(busy);
        using LabelResult result = labeler.Label(calm);
        foreach (int submissions in new[] { 2, 1 })
        {
            probe.Traffic = new Traffic();
            labeler.Label(busy, reuse: result).AssertMatches(expected);
            Assert.That((result.Device, probe.Traffic.Submissions), Is.EqualTo((device, submissions)));
        }
    }

    [Test]
    public void ATableThatProvesTooShortIsMadeLongerAndFilledAgain()
    {
        TrafficProbe probe = null;
        CclDevice device = DeviceDecorator.Wrap(
            ValidatedVulkan.Require(), inner => probe = new TrafficProbe(inner, countsAtomics: false));
        using var labeler = new ComponentLabeler(device, kernels);
        using Mat dots = Patterns.Named["dots"](1800, 1800);
        using Answer expected = Oracle.OpenCv(dots);
        using LabelResult result = labeler.Label(dots, new LabelOptions { MeasureShape = true, IntensityImage = dots });
        result.AssertMatches(expected);
        Assert.That((result.Device, probe.Traffic.PassSeries, probe.Traffic.Submissions), Is.EqualTo((device, 2, 2)));
        Assert.That(result.Components[^1].Intensity.WeightedCentroid, Is.EqualTo(result.Components[^1].Centroid));
    }

    [Test]
    public void GlobalAtomicsOnASolidImageGrowWithTiles()
    {
        using Mat mask = Patterns.Named["solid"](Side, Side);
        int tiles = Side * Side / (kernels == GpuKernels.Runs ? 128 * 32 : 32 * 16);
        Assert.That(Measure(mask).GlobalAtomics, Is.InRange(tiles, 12 * tiles));
    }

    [Test]
    public void WindingPathsMakeNoLongChains(
        [Values("spiral", "serpentine", "upright serpentine", "comb")] string pattern)
    {
        using Mat mask = Patterns.Named[pattern](Side, Side);

        // The path is half a million pixels long. A walk takes at most a step for each of the spiral's rings.
        Assert.That(Measure(mask).LongestWalk, Is.InRange(1, Side / 4));
    }

    /// <summary>
    /// One submission on Vulkan. A discrete DirectX adapter takes one for each copy and one for the passes.
    /// </summary>
    private static void AssertLean(Traffic traffic) =>
        Assert.That(
            (traffic.Allocations, traffic.Submissions, traffic.PassSeries, traffic.Copies), Is.EqualTo((0, 1, 1, 2)));

    private Traffic Measure(Mat mask, LabelOptions options = null) =>
        TrafficProbe.Measure(ValidatedVulkan.Require(), kernels,
            labeler => labeler.Label(mask, options ?? new LabelOptions { Outputs = LabelOutputs.Stats }));
}
