using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>Pins this process as <c>taskset</c> does, after the workers have started.</summary>
[Platform("Linux")]
[NonParallelizable]
public sealed partial class PinningTests
{
    private ulong all, first, second;

    [SetUp]
    public void FindTwoCores()
    {
        bool isKnown = GetAffinity(Environment.ProcessId, sizeof(ulong), out all) == 0;
        Assume.That(isKnown && BitOperations.PopCount(all) >= 2, "It takes 2 to 64 cores.");
        first = 1UL << BitOperations.TrailingZeroCount(all);
        second = 1UL << BitOperations.TrailingZeroCount(all - first);
    }

    [TearDown]
    public void Unpin() => PinEveryThread(all);

    [Test]
    public void AWorkerKeepsOffItsCallersCore()
    {
        PinEveryThread(first | second);
        Assert.That(WorkerCores(callerOn: first), Is.EqualTo(second));
        Assert.That(WorkerCores(callerOn: second), Is.EqualTo(first));
    }

    [Test]
    public void AWorkerFollowsTheProcess([Values] bool toTheWorkersCore, [Values] bool allThreads)
    {
        PinEveryThread(first | second);
        Assert.That(WorkerCores(callerOn: first), Is.EqualTo(second));

        ulong only = toTheWorkersCore ? second : first;
        _ = SetAffinity(Environment.ProcessId, sizeof(ulong), only);
        if (allThreads)
        {
            PinEveryThread(only);
        }

        Assert.That(WorkerCores(callerOn: only), Is.EqualTo(only));

        PinEveryThread(first | second);
        Assert.That(WorkerCores(callerOn: only), Is.EqualTo((first | second) - only));
    }

    private static void PinEveryThread(ulong cores)
    {
        foreach (string task in Directory.GetDirectories("/proc/self/task"))
        {
            _ = SetAffinity(int.Parse(Path.GetFileName(task), CultureInfo.InvariantCulture), sizeof(ulong), cores);
        }
    }

    private static ulong WorkerCores(ulong callerOn)
    {
        ulong cores = 0;
        var caller = new Thread(() =>
        {
            _ = SetAffinity(0, sizeof(ulong), callerOn);
            Loops.OnAWorker(() => _ = GetAffinity(0, sizeof(ulong), out cores));
        });
        caller.Start();
        caller.Join();
        return cores;
    }

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nint size, out ulong cores);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint size, in ulong cores);
}
