using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>The scratch memory that is kept between calls, and the timer that gives it back.</summary>
public sealed class ScratchTests
{
    [Test]
    public void ThreadsMayAddBuffersAtOnce()
    {
        const int Threads = 4, Each = 20_000;
        using var buffers = new BufferSet();
        using var start = new Barrier(Threads);
        Task.WaitAll(Enumerable.Range(0, Threads).Select(_ => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                for (int i = 0; i < Each; i++)
                {
                    buffers.Add(new OneByte());
                }
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        Assert.That(buffers.RetainedBytes, Is.EqualTo(Threads * Each));
    }

    [Test]
    public void ANewLabelersFirstCallLeavesBuffersThatCanBeTrimmed([Values] bool multiValued)
    {
        using Mat mask = Patterns.Noise(1920, 256, 0.3, grain: 8);
        var options = new LabelOptions { MultiValued = multiValued, MeasureShape = true, Outputs = LabelOutputs.Stats };
        Target thin = Target.Cpus.Single(target => target.ToString() == "CpuThinBands");
        for (int i = 0; i < 60; i++)
        {
            using ComponentLabeler labeler = thin.Open();
            labeler.Label(mask, options).Dispose();
            Assert.That(labeler.RetainedBytes, Is.Positive);
        }
    }

    [Test]
    public void ATrimThatThrowsEndsNothingAndIsTriedAgain()
    {
        using var time = new ManualTime();
        int trims = 0;
        using var timer = new TrimTimer(time, () => throw new InvalidOperationException($"Trim {++trims} failed."));
        for (int i = 0; i < 2; i++)
        {
            timer.Schedule();
            time.Advance(TrimTimer.Period);
        }

        Assert.That(trims, Is.EqualTo(2));
    }

    [Test]
    public void CallsThatOnceOverlappedGiveTheirMemoryBack()
    {
        const int Calls = 8;
        using var time = new ManualTime();
        using ComponentLabeler labeler = Target.Cpus.First().Open(time);
        using Mat large = Patterns.Noise(1500, 1500, 0.3), small = Patterns.Noise(64, 64, 0.5);
        Overlap(Calls);
        Assert.That(
            labeler.RetainedBytes, Is.InRange(2 * BufferSet.AlwaysKeptBytes, Calls * BufferSet.AlwaysKeptBytes));
        for (int period = 0; period < 3; period++)
        {
            labeler.Label(small).Dispose();
            time.Advance(TrimTimer.Period);
        }

        Assert.That(labeler.RetainedBytes, Is.LessThan(1 << 20));

        // Each call makes the next from inside its predicate, so all are under way at once.
        void Overlap(int calls)
        {
            bool Admit(Component part)
            {
                if (part.Label == 1 && calls > 1)
                {
                    Overlap(calls - 1);
                }

                return true;
            }

            labeler.Label(large, new LabelOptions { Outputs = LabelOutputs.Stats, Where = Admit }).Dispose();
        }
    }

    [Test]
    public void NoTimerOrThreadKeepsTheCallersAsyncLocals()
    {
        using Mat mask = Patterns.Noise(1920, 1080, 0.3, grain: 8);
        ComponentLabeler labeler = null;
        WeakReference local = null;
        var thread = new Thread(() => (labeler, local) = LabelWithALocal(mask));
        thread.UnsafeStart();
        thread.Join();
        using (labeler)
        {
            GC.Collect();
            Assert.That(local.IsAlive, Is.False);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (ComponentLabeler, WeakReference) LabelWithALocal(Mat mask)
    {
        var local = new AsyncLocal<object> { Value = new object() };
        var labeler = new ComponentLabeler(CclBackend.Cpu);
        labeler.Label(mask).Dispose();
        new Results.MatPool(TimeSpan.FromSeconds(2)).Recycle(mask.Clone());
        var weak = new WeakReference(local.Value);
        local.Value = null;
        return (labeler, weak);
    }

    private sealed class OneByte : ReusableBuffer
    {
        public OneByte() => CapacityBytes = 1;

        public override void Release() => CapacityBytes = 0;
    }
}
