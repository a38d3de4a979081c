using System.Runtime.CompilerServices;
using Ccl.Core.Boundary;
using Ccl.Core.Contract;
using Ccl.Core.Pipeline;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Mats;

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
        Assert.That(checks, Is.EqualTo(5));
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
            using LabelResult result =
                labeler.Label(mask, new LabelOptions { IntensityImage = grey, Outputs = LabelOutputs.Stats });
            Assert.That(
                (result.Components.Single().Area, result.Components[0].Intensity.Mean), Is.EqualTo((36_000_000, 7.0)));
        }

        HostStages DisposeInputs()
        {
            mask.Dispose();
            grey.Dispose();
            return new HostStages();
        }
    }

    [Test]
    public void PixelsOutliveAStripThatIsDisposedDuringPush()
    {
        var strip = new Mat(6000, 6000, MatType.CV_8UC1, Scalar.All(7));
        using var belt = new StripLabeler(
            6000, options: null, settings => new Meddler(new StripEndpoint(settings), strip.Dispose));
        belt.Push(strip);
        Assert.That((strip.IsDisposed, belt.Finish().Single().Area), Is.EqualTo((true, 36_000_000)));
    }

    [Test]
    public void AnOutputOutlivesItsDisposalDuringTheCall()
    {
        using var holder = Holder.Rent();
        var labels = new Mat();
        Plane pixels = holder.Create(labels, 4000, 4000, MatType.CV_32SC1);
        labels.Dispose();
        Assert.That(pixels.ValueAt(3999, 3999), Is.Zero, "Fresh pages are blank, and freed ones fault.");
    }

    [Test]
    public unsafe void AManagedArrayStaysPinnedWhenItsMatIsDisposedDuringTheCall([Values] bool asInputArray)
    {
        using var holder = Holder.Rent();
        byte[] array = new byte[Side * Side];
        var mat = Mat.FromPixelData(Side, Side, MatType.CV_8UC1, array);
        MatView view = asInputArray ? holder.Hold((InputArray)mat) : holder.Hold(mat, nameof(mat));
        mat.Dispose();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        fixed (byte* now = array)
        {
            Assert.That((nint)now, Is.EqualTo((nint)view.Pixels.Row(0)));
        }
    }

    [Test]
    [NonParallelizable]
    public unsafe void AManagedArrayIsStillPinnedAfterTheCall([Values] bool readsHeaders)
    {
        byte[] array = new byte[Side * Side];
        using var mat = Mat.FromPixelData(Side, Side, MatType.CV_8UC1, array);
        bool was = MatHeader.IsReadable;
        MatHeader.IsReadable = readsHeaders;
        try
        {
            using var labeler = new ComponentLabeler(CclBackend.Cpu);
            labeler.Label(mat).Dispose();
        }
        finally
        {
            MatHeader.IsReadable = was;
        }

        Assert.That(ManagedPixels.Under(mat), Is.SameAs(array));
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        fixed (byte* now = array)
        {
            Assert.That((nint)now, Is.EqualTo(mat.Data));
        }
    }

    [Test]
    public void AnImageThatNobodyElseHoldsLivesWhileItsPixelsAreMeasured()
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var mask = new Mat(500, 500, MatType.CV_8UC1, Scalar.All(1));
        using LabelResult result = labeler.Label(mask, new LabelOptions { Outputs = LabelOutputs.Regions });
        Task<double[]> means = Task.Run(() => Enumerable.Range(0, 300).Select(_ => MeanOfSevens(result)).ToArray());
        while (!means.Wait(5))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            GC.WaitForPendingFinalizers();
        }

        Assert.That(means.Result, Is.All.EqualTo(7));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        static double MeanOfSevens(LabelResult result) => result.MeasurePixels(
            Mat.FromPixelData(500, 500, MatType.CV_8UC1, Enumerable.Repeat((byte)7, 250_000).ToArray()))[0].Mean.Val0;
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
        labeler()
            .Label(
                new byte[Side * Side], Side, Side, Side, new int[Side * Side],
                new LabelOptions { IntensityImage = Unheld() })
            .Dispose();
        labeler().ConnectedComponents(Unheld(), Unheld(MatType.CV_32S));
        labeler().Label3D(Unheld()).Dispose();
        labeler().Label3D(new Slices(this)).Dispose();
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

    /// <summary>Makes each slice when it is asked for, and keeps none.</summary>
    private sealed class Slices(LifetimeTests owner) : IReadOnlyList<Mat>
    {
        public int Count => 3;

        public Mat this[int index] => owner.Unheld();

        public IEnumerator<Mat> GetEnumerator() => Enumerable.Range(0, Count).Select(z => this[z]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>Does something after the binding has taken its pointers, and before the engine uses them.</summary>
    private sealed class Meddler(IEndpoint engine, Action meddle) : IEndpoint
    {
        public unsafe void Call(Verb verb, void* arguments, IEndpoint caller)
        {
            meddle();
            engine.Call(verb, arguments, caller);
        }
    }
}
