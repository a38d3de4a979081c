using Ccl.Core.Runtime;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

public sealed class WorkerTeamTests
{
    [Test]
    public void EachItemRunsOnceWhileTheTeamChangesSize()
    {
        var random = new Random(1);
        for (int job = 0; job < 20_000; job++)
        {
            int[] runs = new int[random.Next(0, 40)];
            Loops.For(runs.Length, random.Next(1, 17), item => Interlocked.Increment(ref runs[item]));
            Assert.That(runs.All(count => count == 1));
        }
    }

    [Test]
    public void OpenCvsThreadCountBoundsOurs()
    {
        int before = Cv2.GetNumThreads();
        Cv2.SetNumThreads(1);
        int bound = OpenCvThreads.Limit;
        Cv2.SetNumThreads(before);

        int[] threads = new int[1000];
        Loops.For(threads.Length, bound, item => threads[item] = Environment.CurrentManagedThreadId);
        Assert.That(bound, Is.EqualTo(1));
        Assert.That(threads, Is.All.EqualTo(Environment.CurrentManagedThreadId));
    }

    [Test]
    [NonParallelizable]
    [Category("Slow")]
    public void AnIdleWorkerSleepsThenEndsAndIsReplaced()
    {
        Thread worker = null;
        Loops.OnAWorker(() => worker = Thread.CurrentThread);
        Assert.That(() => worker.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Is.True.After(5000, 10));
        Assert.That(worker.Join(TimeSpan.FromSeconds(25)), "It would keep a collectible context loaded.");

        Thread next = null;
        Loops.OnAWorker(() => next = Thread.CurrentThread);
        Assert.That(next, Is.Not.SameAs(worker));
    }

    [Test]
    public void AnInterruptWaitsUntilTheWorkersAreDone()
    {
        bool isDone = false, wasDoneFirst = false;
        Exception later = null;
        Thread caller = null;
        caller = new Thread(() =>
        {
            try
            {
                Loops.OnAWorker(() =>
                {
                    for (int i = 0; i < 5; i++)
                    {
                        Thread.Sleep(20);
                        caller.Interrupt();
                    }

                    Thread.Sleep(20);
                    isDone = true;
                });
                wasDoneFirst = isDone;
                Thread.Sleep(5000);
            }
            catch (ThreadInterruptedException exception)
            {
                later = exception;
            }
        });
        caller.Start();
        caller.Join();
        Assert.That(wasDoneFirst);
        Assert.That(later, Is.Not.Null, "The interrupt was lost.");
    }

    [Test]
    public void EachStallHalvesTheTeamUntilTheCoresAreFree()
    {
        WorkerBackoff backoff = default;
        Assert.That(backoff.Limit(wanted: 7, now: 0), Is.EqualTo(7));
        backoff.Stalled(workers: 7, cost: 10, now: 0);
        Assert.That(backoff.Limit(wanted: 7, now: 1), Is.EqualTo(3));
        backoff.Stalled(workers: 3, cost: 10, now: 2);
        Assert.That(backoff.Limit(wanted: 7, now: 70), Is.EqualTo(1));
        backoff.Stalled(workers: 1, cost: 10, now: 71);
        Assert.That(backoff.Limit(wanted: 7, now: 700), Is.Zero);
        Assert.That(backoff.Limit(wanted: 7, now: 800), Is.EqualTo(1));
        Assert.That(backoff.Limit(wanted: 200, now: 100_000), Is.EqualTo(200));
    }

    [Test]
    public void ALoneStallIsSoonForgotten()
    {
        WorkerBackoff backoff = default;
        for (long now = 0; now < 5000; now += 1000)
        {
            backoff.Stalled(workers: 1, cost: 10, now);
            Assert.That(backoff.Limit(wanted: 1, now + 9), Is.Zero);
            Assert.That(backoff.Limit(wanted: 1, now + 10), Is.EqualTo(1));
        }
    }

    [TestCase(79_000, 32, 1)]
    [TestCase(80_000, 32, 2)]
    [TestCase(300_000, 32, 13)]
    [TestCase(1e15, 128, 128)]
    [TestCase(1e15, 1, 1)]
    public void TheWorkSetsTheThreadCount(double nanoseconds, int allowed, int threads) =>
        Assert.That(ThreadCount.For(nanoseconds, allowed), Is.EqualTo(threads));

    [Test]
    public void AFailureReachesTheCaller() =>
        Assert.Throws<InsufficientMemoryException>(
            () => Loops.For(8, 2, item => _ = item == 7 ? throw new InsufficientMemoryException() : item));
}
