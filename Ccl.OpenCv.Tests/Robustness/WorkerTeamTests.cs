using Ccl.Core.Runtime;
using Ccl.OpenCv.Interop;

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
            WorkerTeam.For(runs.Length, random.Next(1, 17), item => Interlocked.Increment(ref runs[item]));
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
        WorkerTeam.For(threads.Length, bound, item => threads[item] = Environment.CurrentManagedThreadId);
        Assert.That(bound, Is.EqualTo(1));
        Assert.That(threads, Is.All.EqualTo(Environment.CurrentManagedThreadId));
    }

    [Test]
    public void IdleHelpersSleep()
    {
        using var bothArrived = new Barrier(2);
        var threads = new Thread[2];
        WorkerTeam.For(2, 2, item =>
        {
            threads[item] = Thread.CurrentThread;
            bothArrived.SignalAndWait();
        });
        Thread helper = threads.Single(thread => thread != Thread.CurrentThread);
        Assert.That(() => helper.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Is.True.After(30).Seconds.PollEvery(10));
    }

    [Test]
    public void AFailureReachesTheCaller() =>
        Assert.Throws<InsufficientMemoryException>(
            () => WorkerTeam.For(8, 2, item => _ = item == 7 ? throw new InsufficientMemoryException() : item));
}
