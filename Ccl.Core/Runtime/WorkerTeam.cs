using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Ccl.Core.Runtime;

/// <summary>
/// The process's helper threads. A whole call can take 100 microseconds, so this allocates nothing, the caller
/// starts work at once, and it never waits for a helper that has not yet woken.
/// </summary>
internal static unsafe class WorkerTeam
{
    // Bridges the gap between the phases of one call; after that a helper sleeps.
    private static readonly long SpinTicks = Stopwatch.Frequency / 20_000;
    private static readonly ManualResetEventSlim?[] WakeSignals = new ManualResetEventSlim?[255];

    // How many items have been taken from each thread's share. Each count has a cache line to itself.
    private const int Spacing = 16;
    private static readonly int[] Taken = new int[(WakeSignals.Length + 1) * Spacing];

    private static int inUse;
    private static void* body;
    private static delegate*<void*, int, void> invoke;
    private static int itemCount;
    private static int callerCore;
    private static volatile int helperCount;
    private static int unclaimed;
    private static int unfinished;
    private static ExceptionDispatchInfo? failure;

    /// <summary>
    /// Runs <paramref name="action"/> for 0 to <paramref name="count"/> - 1, on at most <paramref name="threads"/> threads.
    /// </summary>
    public static void For<TBody>(int count, int threads, TBody action)
        where TBody : struct, IParallelBody
    {
        int helpers = Math.Min(Math.Min(threads, count) - 1, WakeSignals.Length);

        // When another caller has the team, the cores are busy already.
        if (helpers <= 0 || Interlocked.Exchange(ref inUse, 1) != 0)
        {
            for (int i = 0; i < count; i++)
            {
                action.Run(i);
            }

            return;
        }

        try
        {
            StartWorkers(helpers);
            // The body is on this stack, where it stays put until every item is done.
            body = Unsafe.AsPointer(ref action);
            invoke = &Invoke<TBody>;
            Share(count, helpers);
            failure?.Throw();
        }
        finally
        {
            body = null;
            failure = null;
            Volatile.Write(ref inUse, 0);
        }
    }

    public static void For(int count, int threads, Action<int> action) => For(count, threads, new Delegated(action));

    private static void Invoke<TBody>(void* state, int index)
        where TBody : struct, IParallelBody => Unsafe.AsRef<TBody>(state).Run(index);

    private static void Share(int count, int helpers)
    {
        itemCount = count;
        unfinished = count;
        helperCount = helpers;
        callerCore = CoreAvoider.CurrentCore();
        Taken.AsSpan(0, (helpers + 1) * Spacing).Clear();
        Interlocked.Exchange(ref unclaimed, count);
        Wake(0);
        Work(helper: -1);

        // Yields but never sleeps: an interrupted sleep would leave helpers writing to unpinned memory.
        for (int spins = 0; Volatile.Read(ref unfinished) != 0; spins++)
        {
            Thread.SpinWait(1);
            if (spins > 100)
            {
                Thread.Yield();
            }
        }
    }

    private static void StartWorkers(int helpers)
    {
        for (int i = 0; i < helpers; i++)
        {
            if (WakeSignals[i] is null)
            {
                WakeSignals[i] = Start(i);
            }
        }
    }

    private static ManualResetEventSlim Start(int helper)
    {
        var wakeSignal = new ManualResetEventSlim(initialState: false, spinCount: 0);
        new Thread(() => Serve(helper, wakeSignal)) { IsBackground = true, Name = "Ccl worker" }.UnsafeStart();
        return wakeSignal;
    }

    private static void Serve(int helper, ManualResetEventSlim wakeSignal)
    {
        var cores = new CoreAvoider();
        while (true)
        {
            long deadline = Stopwatch.GetTimestamp() + SpinTicks;
            while (!wakeSignal.IsSet && Stopwatch.GetTimestamp() < deadline)
            {
                Thread.Yield();
            }

            wakeSignal.Wait();
            wakeSignal.Reset();
            cores.Avoid(callerCore);

            // Helpers wake one another as a tree, so the caller pays for one wake-up.
            Wake((2 * helper) + 1);
            Wake((2 * helper) + 2);
            Work(helper);
        }
    }

    private static void Wake(int helper)
    {
        if (helper < helperCount)
        {
            WakeSignals[helper]!.Set();
        }
    }

    private static void Work(int helper)
    {
        while (helper < helperCount && Interlocked.Decrement(ref unclaimed) >= 0)
        {
            try
            {
                invoke(body, NextItem(helper + 1));
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref unfinished);
        }
    }

    /// <summary>A thread starts on the same share in every phase and call, so that it finds its memory in its own cache.</summary>
    private static int NextItem(int thread)
    {
        for (int shares = helperCount + 1, share = thread % shares; ; share = (share + 1) % shares)
        {
            int item = (itemCount * share / shares) + Interlocked.Increment(ref Taken[share * Spacing]) - 1;
            if (item < itemCount * (share + 1) / shares)
            {
                return item;
            }
        }
    }

    private readonly struct Delegated(Action<int> action) : IParallelBody
    {
        public void Run(int index) => action(index);
    }
}
