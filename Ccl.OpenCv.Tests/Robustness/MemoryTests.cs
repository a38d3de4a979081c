using System.Diagnostics;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

public sealed class MemoryTests
{
    private const long Megabyte = 1 << 20;

    private static IEnumerable<Target> Targets => Target.All;

    [TestCaseSource(nameof(Targets))]
    public void AWarmCallAllocatesNothingThatGrowsWithTheImage(Target target)
    {
        using ComponentLabeler labeler = target.Open();
        using var result = new LabelResult();
        var options = new LabelOptions { MinArea = 2, MeasureShape = true };
        using Mat mask = Patterns.Noise(1000, 700, 0.3);
        long bytes = Allocations.OfWarmCall(() => labeler.Label(mask, options, result));
        Assert.That((result.Device, result.Count > 10_000), Is.EqualTo((target.Device, true)));
        Assert.That(bytes, Is.LessThan(2048));
    }

    [TestCaseSource(nameof(Targets))]
    public void AHugeImageDoesNotPinItsBuffers(Target target)
    {
        using var time = new ManualTime();
        using ComponentLabeler labeler = target.Open(time);
        using Mat huge = Patterns.Named["dots"](2048, 2048), small = Patterns.Noise(64, 64, 0.5);
        labeler.Label(huge).Dispose();
        Assert.That(labeler.RetainedBytes, Is.GreaterThan(32 * Megabyte));
        for (int period = 0; period < 3; period++)
        {
            labeler.Label(small).Dispose();
            time.Advance(TrimTimer.Period);
        }

        Assert.That(labeler.RetainedBytes, Is.LessThan(16 * Megabyte));
        using Answer expected = Oracle.OpenCv(huge);
        using LabelResult again = labeler.Label(huge);
        again.AssertMatches(expected);
        Assert.That(again.Device, Is.SameAs(target.Device));
    }

    [Test]
    public void ScratchMemoryFollowsTheRuns()
    {
        Assert.That(Scratch("solid", 4096), Is.LessThan(Megabyte));
        Assert.That(Scratch("chessboard", 2048), Is.EqualTo(4 * Scratch("chessboard", 1024)).Within(30).Percent);

        static long Scratch(string pattern, int side)
        {
            using var labeler = new ComponentLabeler(CclBackend.Cpu);
            using Mat mask = Patterns.Named[pattern](side, side);
            labeler.Label(mask, new LabelOptions { Connectivity = PixelConnectivity.Connectivity4 }).Dispose();
            return labeler.RetainedBytes;
        }
    }

    [TestCase(CclBackend.Cpu, 100_000)]
    [TestCase(CclBackend.Vulkan, 5_000)]
    [Category("Huge")]
    public void MemoryLevelsOffOverFramesOfChangingSize(CclBackend backend, int frames)
    {
        if (backend == CclBackend.Vulkan)
        {
            ValidatedVulkan.Require();
        }

        using var labeler = new ComponentLabeler(backend);
        using Mat scene = Patterns.Noise(640, 480, 0.4, grain: 4);
        var random = new Random(1);
        (long Managed, long Process, long Buffers) early = Run(frames / 4), late = Run(frames - (frames / 4));
        TestContext.Out.WriteLine(
            $"(managed, process, buffers) in bytes: {early} after a quarter of the frames, {late} after all");
        Assert.That(late.Managed - early.Managed, Is.LessThan(Megabyte));
        Assert.That(late.Process - early.Process, Is.LessThan(24 * Megabyte));
        Assert.That(late.Buffers, Is.LessThan(1.5 * early.Buffers));

        (long, long, long) Run(int count)
        {
            int elsewhere = 0;
            for (int i = 0; i < count; i++)
            {
                using Mat view = scene[0..random.Next(1, 481), 0..random.Next(1, 641)];
                using LabelResult result = labeler.Label(view);
                elsewhere += result.Device.Backend == backend && result.Stats.Rows == result.Count ? 0 : 1;
            }

            Assert.That(elsewhere, Is.Zero);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            using var process = Process.GetCurrentProcess();
            return (GC.GetTotalMemory(forceFullCollection: true), process.WorkingSet64, labeler.RetainedBytes);
        }
    }
}
