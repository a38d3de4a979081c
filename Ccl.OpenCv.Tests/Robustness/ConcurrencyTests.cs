using System.Runtime.CompilerServices;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

public sealed class ConcurrencyTests(Target target) : TargetFixture(target)
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(5);

    internal static void OnSixteenThreads(Func<Mat, LabelResult> label)
    {
        Task[] threads = [.. Enumerable.Range(1, 16).Select(thread => Task.Factory.StartNew(
            () =>
            {
                using Mat mask = Patterns.Noise(47 * thread, 31 * thread, 0.45, grain: 2, seed: thread);
                using Answer expected = Oracle.OpenCv(mask);
                for (int repeat = 0; repeat < 10; repeat++)
                {
                    using LabelResult result = label(mask);
                    result.AssertMatches(expected);
                }
            },
            TaskCreationOptions.LongRunning))];
        Assert.That(Task.WaitAll(threads, Hang));
    }

    [Test]
    public void SixteenThreadsShareALabeler() => OnSixteenThreads(mask => Label(mask, new LabelOptions()));

    [Test]
    public void DisposingDuringUseEndsEachThreadWithTheRightAnswerOrAnException()
    {
        using Mat mask = Patterns.Noise(600, 400, 0.45, grain: 2);
        using Answer expected = Oracle.OpenCv(mask);
        for (int round = 0; round < 5; round++)
        {
            ComponentLabeler labeler = Target.Open();
            using var answered = new SemaphoreSlim(0);
            Task[] threads =
                [.. Enumerable.Range(0, 4).Select(_ => Task.Run(() => Assert.Throws<ObjectDisposedException>(() =>
            {
                while (true)
                {
                    using LabelResult result = FromTarget(labeler.Label(mask));
                    result.AssertMatches(expected);
                    answered.Release();
                }
            })))];
            Assert.That(answered.Wait(Hang));
            labeler.Dispose();
            Assert.That(Task.WaitAll(threads, Hang));
            Assert.That(labeler.RetainedBytes, Is.Zero);
        }
    }

    [Test]
    public void ForgottenLabelersAndResultsAreCollected()
    {
        WeakReference[] forgotten = Forget();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
        Assert.That(forgotten.Select(reference => reference.IsAlive), Is.All.False);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference[] Forget()
    {
        using Mat mask = Patterns.Noise(200, 100, 0.4);
        ComponentLabeler labeler = Target.Open();
        LabelResult result = FromTarget(labeler.Label(mask));
        return [new(labeler), new(result), new(result.Labels)];
    }
}
