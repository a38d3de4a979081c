using System.Runtime.CompilerServices;
using Ccl.Core.Boundary;
using Ccl.Core.Contract;
using Ccl.Core.Pipeline;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>A Mat over a managed array is all that pins it, so the Mat must outlive our use of its pointer.</summary>
public sealed class LifetimeTests
{
    private const int Side = 64;

    private readonly List<WeakReference> mats = [];
    private int checks;

    [SetUp]
    public void Forget()
    {
        mats.Clear();
        checks = 0;
    }

    [Test]
    public void MatsThatNobodyElseHoldsLiveThroughTheCall()
    {
        // Until the library's own methods are optimised, their arguments stay alive by luck.
        for (long end = Environment.TickCount64 + 600; Environment.TickCount64 < end;)
        {
            using var warm = new ComponentLabeler(CclBackend.Cpu);
            CallEach(() => warm);
        }

        CallEach(() =>
        {
            mats.Clear();
            return Inside.Labeler(DeviceChoice.Named(Device.Cpu) with { CreateStages = CollectDuringCall });
        });
        Assert.That(checks, Is.EqualTo(3));
    }

    [Test]
    public void PixelsOutliveAMatThatIsDisposedDuringTheCall([Values] bool intoOutputArrays)
    {
        // So large that the allocator gives the pages back at once.
        Mat mask = new(6000, 6000, MatType.CV_8UC1, Scalar.All(7)), grey = mask.Clone();
        using Mat labels = new();
        using var labeler = Inside.Labeler(DeviceChoice.Named(Device.Cpu) with { CreateStages = DisposeInputs });
        if (intoOutputArrays)
        {
            Assert.That(labeler.ConnectedComponents(mask, labels), Is.EqualTo(2));
        }
        else
        {
            using LabelResult result = labeler.Label(mask, new LabelOptions { IntensityImage = grey, Outputs = LabelOutputs.Stats });
            Assert.That((result.Components.Single().Area, result.Components[0].Intensity.Mean), Is.EqualTo((36_000_000, 7.0)));
        }

        HostStages DisposeInputs()
        {
            mask.Dispose();
            grey.Dispose();
            return new HostStages();
        }
    }

    [Test]
    public void EverySpanOverloadKeepsToOpenCvsThreadLimit([Values(1, 2)] int limit)
    {
        int before = Cv2.GetNumThreads();
        var stages = new HostStages();
        using var labeler = Inside.Labeler(DeviceChoice.Named(Device.Cpu) with { CreateStages = () => stages });
        using Mat mask = Patterns.Noise(1920, 1080, 0.5);
        try
        {
            Cv2.SetNumThreads(limit);
            labeler.Label(mask.AsSpan<byte>(), 1920, 1080, 1920, new int[1920 * 1080]).Dispose();
            Assert.That(stages.Runs.Threads, Is.EqualTo(limit));
            labeler.Label3D(mask.AsSpan<byte>(), 1920, 108, 10, new int[1920 * 1080]).Dispose();
            Assert.That(stages.Runs.Threads, Is.EqualTo(limit));
            var strips = new StripEndpoint(new StripSettings { MaxArea = long.MaxValue });
            using var belt = new StripLabeler(1920, options: null, _ => strips);
            belt.Push(mask.AsSpan<byte>(), 1080, 1920);
            Assert.That(strips.Stages.Runs.Threads, Is.EqualTo(limit));
        }
        finally
        {
            Cv2.SetNumThreads(before);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CallEach(Func<ComponentLabeler> labeler)
    {
        labeler().Label(Unheld(), new LabelOptions { IntensityImage = Unheld() }).Dispose();
        labeler().Label(new byte[Side * Side], Side, Side, Side, new int[Side * Side], new LabelOptions { IntensityImage = Unheld() })
            .Dispose();
        labeler().ConnectedComponents(Unheld(), Unheld(MatType.CV_32S));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Mat Unheld(int depth = MatType.CV_8U)
    {
        var mat = Mat.FromPixelData(Side, Side, depth, new int[Side * Side]);
        mats.Add(new WeakReference(mat));
        return mat;
    }

    /// <summary>Runs inside a labeler's first call, after the pointers are taken and before they are used.</summary>
    private HostStages CollectDuringCall()
    {
        GC.Collect();
        Assert.That(mats.Select(mat => mat.IsAlive), Is.Not.Empty.And.All.True);
        checks++;
        return new HostStages();
    }
}
