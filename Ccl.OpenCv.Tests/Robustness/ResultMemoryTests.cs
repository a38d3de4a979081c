using System.Runtime.CompilerServices;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Results;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>
/// The memory that results own: its reuse, what the collector knows of it, and reading it during a refill.
/// </summary>
[NonParallelizable]
public sealed class ResultMemoryTests
{
    private const int Width = 701, Height = 503;

    private ComponentLabeler labeler;

    [OneTimeSetUp]
    public void Open() => labeler = new ComponentLabeler(CclBackend.Cpu);

    [OneTimeTearDown]
    public void Close() => labeler.Dispose();

    [Test]
    public void ANewResultTakesOverTheImageOfOneThatWasDisposed()
    {
        using Mat first = Patterns.Noise(Width, Height, 0.6), second = Patterns.Noise(Width, Height, 0.1);
        LabelResult old = labeler.Label(first);
        (Mat oldLabels, nint pixels) = (old.Labels, old.Labels.Data);
        old.Dispose();

        // This would take the same memory, had it gone back to the allocator.
        using var other = new Mat(Height, Width, MatType.CV_32SC1);
        using LabelResult result = labeler.Label(second);
        using Benchmarks.Answer expected = Oracle.OpenCv(second);
        result.AssertMatches(expected);
        Assert.That(
            (result.Labels.Data, oldLabels.IsDisposed, result.Labels.IsSubmatrix()), Is.EqualTo((pixels, true, false)));
    }

    [Test]
    public void AMatThatOutlivesItsResultNeverSeesAnotherFrame([Values] bool ofTheMask, [Values(0, 1, 2)] int kind)
    {
        using Mat first = Patterns.Noise(Width, Height, 0.6), second = Patterns.Noise(Width, Height, 0.1);
        var options = new LabelOptions { Outputs = LabelOutputs.Labels | LabelOutputs.Mask };
        LabelResult old = labeler.Label(first, options);
        Mat image = ofTheMask ? old.Mask : old.Labels;
        using Mat view = kind switch { 0 => image[9..99, 5..70], 1 => image.Reshape(1, 1), _ => image[7..8, ..] };
        using Mat before = view.Clone();
        old.Dispose();
        for (int frame = 0; frame < 10; frame++)
        {
            labeler.Label(second, options).Dispose();
        }

        Assert.That(Cv2.Norm(view, before, NormTypes.INF), Is.Zero);
    }

    [Test]
    public void ThePoolIsBoundedAndEmptiesWhenIdle()
    {
        var pool = new MatPool(TimeSpan.FromMilliseconds(100));
        var lasting = new MatPool(TimeSpan.FromSeconds(2));
        for (int rows = 1; rows <= 12; rows++)
        {
            // Never touched, so they take no real memory.
            lasting.Recycle(new Mat(6000 + rows, 10_000, MatType.CV_8UC1));
            Assert.That(lasting.RetainedBytes, Is.InRange(1, MatPool.MostBytes));
        }

        pool.Recycle(new Mat(1000, 1000, MatType.CV_8UC1));
        Assert.That(() => pool.RetainedBytes, Is.Zero.After(10_000, 20));
    }

    [Test]
    public void TheCollectorIsToldOfForgottenResultsButNotOfEachThatIsDisposed()
    {
        const long Bytes = 4L * Width * Height;
        using Mat mask = Patterns.Noise(Width, Height, 0.01);
        List<LabelResult> kept = [];
        long before = ToldAfterCollecting();
        Keep(kept, mask, (int)(MatPool.MostBytes / Bytes) + 40);
        long all = MemoryPressure.Told;
        Assert.That(all, Is.AtLeast(kept.Count * Bytes).And.GreaterThan(before));
        for (int frame = 0; frame < 20; frame++)
        {
            labeler.Label(mask).Dispose();
        }

        Assert.That(MemoryPressure.Told, Is.AtMost(all + Bytes));
        kept.Clear();
        Assert.That(ToldAfterCollecting(), Is.AtMost(before));
    }

    [Test]
    public void RegionsThatAreReadDuringARefillAreOfOneFrameOrThrow()
    {
        Mat[] frames = [new(900, 40, MatType.CV_8UC1, Scalar.All(1)), new(30, 2000, MatType.CV_8UC1, Scalar.All(1))];
        var options = new LabelOptions { Outputs = LabelOutputs.Regions };
        using LabelResult result = labeler.Label(frames[0], options);
        Task refills = Task.Run(() =>
        {
            for (int i = 0; i < 1500; i++)
            {
                labeler.Label(frames[i % 2], options, result);
            }
        });
        HashSet<(Size, int)> masks = [];
        HashSet<Point> corners = [];
        do
        {
            using Mat mask = result.MaskOf(1);
            masks.Add((mask.Size(), mask.CountNonZero()));
            corners.Add(result.ContourOf(1)[2]);
        }
        while (!refills.IsCompleted);

        refills.Wait();
        Assert.That(masks, Is.SubsetOf([(new Size(40, 900), 36_000), (new Size(2000, 30), 60_000)]));
        Assert.That(corners, Is.SubsetOf([new Point(39, 899), new Point(1999, 29)]));
        Array.ForEach(frames, frame => frame.Dispose());
    }

    private static long ToldAfterCollecting()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return MemoryPressure.Told;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Keep(List<LabelResult> kept, Mat mask, int count) =>
        kept.AddRange(Enumerable.Range(0, count).Select(_ => labeler.Label(mask)));
}
