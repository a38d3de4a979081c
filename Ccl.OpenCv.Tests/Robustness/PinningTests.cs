using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Ccl.Core.Runtime;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>Pins this process as <c>taskset</c> does, after the helpers have started.</summary>
[Platform("Linux")]
[NonParallelizable]
public sealed partial class PinningTests
{
    private ulong all, first, second;

    [SetUp]
    public void FindTwoCores()
    {
        Assume.That(
            GetAffinity(Environment.ProcessId, sizeof(ulong), out all) == 0 && BitOperations.PopCount(all) >= 2, "It takes 2 to 64 cores.");
        first = 1UL << BitOperations.TrailingZeroCount(all);
        second = 1UL << BitOperations.TrailingZeroCount(all - first);
    }

    [TearDown]
    public void Unpin() => PinEveryThread(all);

    [Test]
    public void AHelperKeepsOffItsCallersCore()
    {
        PinEveryThread(first | second);
        Assert.That(HelperCores(callerOn: first), Is.EqualTo(second));
        Assert.That(HelperCores(callerOn: second), Is.EqualTo(first));
    }

    [Test]
    public void AHelperFollowsTheProcess([Values] bool toTheHelpersCore, [Values] bool allThreads)
    {
        PinEveryThread(first | second);
        Assert.That(HelperCores(callerOn: first), Is.EqualTo(second));

        ulong only = toTheHelpersCore ? second : first;
        _ = SetAffinity(Environment.ProcessId, sizeof(ulong), only);
        if (allThreads)
        {
            PinEveryThread(only);
        }

        Assert.That(HelperCores(callerOn: only), Is.EqualTo(only));

        PinEveryThread(first | second);
        Assert.That(HelperCores(callerOn: only), Is.EqualTo((first | second) - only));
    }

    private static void PinEveryThread(ulong cores)
    {
        foreach (string task in Directory.GetDirectories("/proc/self/task"))
        {
            _ = SetAffinity(int.Parse(Path.GetFileName(task), CultureInfo.InvariantCulture), sizeof(ulong), cores);
        }
    }

    private static ulong HelperCores(ulong callerOn)
    {
        ulong cores = 0;
        var caller = new Thread(() =>
        {
            _ = SetAffinity(0, sizeof(ulong), callerOn);
            int callerId = Environment.CurrentManagedThreadId;
            using var bothArrived = new Barrier(2);
            WorkerTeam.For(2, 2, item =>
            {
                _ = Environment.CurrentManagedThreadId == callerId ? 0 : GetAffinity(0, sizeof(ulong), out cores);
                bothArrived.SignalAndWait();
            });
        });

        // A helper that a pinned thread hired would inherit its one core.
        WorkerTeam.For(2, 2, item => { });
        caller.Start();
        caller.Join();
        return cores;
    }

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nint size, out ulong cores);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint size, in ulong cores);
}
