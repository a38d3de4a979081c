using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Ccl.Core.Runtime;

/// <summary>
/// Shares a loop among the process's worker threads. A whole call can take 100 microseconds, so this allocates
/// nothing, the caller starts work at once, and it never waits for a worker that has not yet woken.
/// </summary>
internal static unsafe class WorkerTeam
{
    /// <summary>For the benchmark's model of many cores.</summary>
    public static ILoopObserver? Observer;

    private const int MostWorkers = 255, WakesEach = 4;

    // How many items have been taken from each thread's share. Each count has a cache line to itself.
    private const int Spacing = 16;

    private static int[] taken = [];
    private static volatile Worker[] workers = [];
    private static AutoResetEvent? lastItemEnded;
    private static WorkerBackoff backoff;
    private static int inUse;
    private static void* body;
    private static delegate*<void*, int, void> invoke;
    private static int itemCount;
    private static volatile int workerCount;
    private static int unclaimed;
    private static int unfinished;
    private static int callerSleeps;
    private static volatile bool wasPreempted;
    private static ExceptionDispatchInfo? failure;

    public static int CallerCore { get; private set; }

    /// <summary>
    /// Runs <paramref name="action"/> for 0 to <paramref name="count"/> - 1, on at most <paramref name="threads"/>
    /// threads. However this ends, no worker is still in the loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void For<TBody>(int count, int threads, TBody action)
        where TBody : struct, IParallelBody
    {
        // The body is on this stack, where it stays put until every item is done.
        if (threads <= 1 || count <= 1 || !TryShare(count, threads, Unsafe.AsPointer(ref action), &Invoke<TBody>))
        {
            for (int i = 0; i < count; i++)
            {
                action.Run(i);
            }
        }
    }

    /// <summary>A worker's part in the current loop, if there still is one.</summary>
    public static void Join(Worker worker)
    {
        // Workers wake one another as a tree, so the caller pays for one wake-up.
        int first = (WakesEach * worker.Index) + 1;
        for (int next = first; next < first + WakesEach && next < workerCount; next++)
        {
            workers[next].Wake();
        }

        while (worker.Index < workerCount && TryRunItem(worker.Index + 1))
        {
            if (Volatile.Read(ref callerSleeps) != 0 && worker.HasLostItsCore())
            {
                wasPreempted = true;
            }

            if (Interlocked.Decrement(ref unfinished) == 0 && Interlocked.Exchange(ref callerSleeps, 0) != 0)
            {
                lastItemEnded!.Set();
            }
        }
    }

    private static void Invoke<TBody>(void* state, int index)
        where TBody : struct, IParallelBody => Unsafe.AsRef<TBody>(state).Run(index);

    private static bool TryShare(int count, int threads, void* state, delegate*<void*, int, void> run)
    {
        if (Observer is { } observer)
        {
            observer.LoopStarts(threads);
            for (int i = 0; i < count; i++)
            {
                run(state, i);
                observer.ItemEnds();
            }

            return true;
        }

        // When another caller has the team, the cores are busy already.
        if (Interlocked.Exchange(ref inUse, 1) != 0)
        {
            return false;
        }

        try
        {
            long start = Stopwatch.GetTimestamp();
            int wanted = backoff.Limit(Math.Min(Math.Min(threads, count) - 1, MostWorkers), start);
            if (wanted == 0)
            {
                return false;
            }

            MakeRoom(wanted);
            body = state;
            invoke = run;
            Share(count, wanted, start);
            failure?.Throw();
            return true;
        }
        finally
        {
            body = null;
            failure = null;
            Volatile.Write(ref inUse, 0);
        }
    }

    private static void MakeRoom(int count)
    {
        lastItemEnded ??= new AutoResetEvent(initialState: false);
        if (count > workers.Length)
        {
            var more = new Worker[count];
            for (int i = 0; i < count; i++)
            {
                more[i] = i < workers.Length ? workers[i] : new Worker(i);
            }

            taken = new int[(count + 2) * Spacing];
            workers = more;
        }
    }

    private static void Share(int count, int wanted, long start)
    {
        itemCount = unfinished = count;
        workerCount = wanted;
        wasPreempted = false;
        CallerCore = CoreAvoider.CurrentCore();
        Array.Clear(taken, 0, (wanted + 2) * Spacing);
        Interlocked.Exchange(ref unclaimed, count);
        workers[0].Wake();
        while (TryRunItem(thread: 0))
        {
            Interlocked.Decrement(ref unfinished);
        }

        if (Volatile.Read(ref unfinished) != 0)
        {
            AwaitWorkers(start);
        }
    }

    /// <summary>Spins and then sleeps, but never yields: on a busy core that gives away a whole time slice.</summary>
    private static void AwaitWorkers(long start)
    {
        long idleSince = Stopwatch.GetTimestamp(), worked = idleSince - start;
        long patience = Math.Clamp(worked, Stopwatch.Frequency / 10_000, Stopwatch.Frequency / 2_000);
        while (Volatile.Read(ref unfinished) != 0)
        {
            Thread.SpinWait(1);
            if (Stopwatch.GetTimestamp() - idleSince > patience)
            {
                SleepUntilFinished();
                long now = Stopwatch.GetTimestamp();
                if (wasPreempted && now - idleSince > worked)
                {
                    backoff.Stalled(workerCount, now - idleSince, now);
                }
            }
        }
    }

    /// <summary>Workers are in the caller's memory, so an interrupt is put off until the caller's next wait.</summary>
    private static void SleepUntilFinished()
    {
        bool isInterrupted = false;
        while (true)
        {
            Interlocked.Exchange(ref callerSleeps, 1);
            if (Volatile.Read(ref unfinished) == 0)
            {
                break;
            }

            try
            {
                lastItemEnded!.WaitOne();
            }
            catch (ThreadInterruptedException)
            {
                isInterrupted = true;
            }
            catch (Exception exception)
            {
                // A wait on a UI thread runs other people's code.
                failure ??= ExceptionDispatchInfo.Capture(exception);
            }
        }

        callerSleeps = 0;
        if (isInterrupted)
        {
            Thread.CurrentThread.Interrupt();
        }
    }

    private static bool TryRunItem(int thread)
    {
        if (Volatile.Read(ref unclaimed) <= 0 || Interlocked.Decrement(ref unclaimed) < 0)
        {
            return false;
        }

        try
        {
            invoke(body, NextItem(thread));
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        return true;
    }

    /// <summary>A thread starts on the same share in every loop, so that it finds its memory in its cache.</summary>
    private static int NextItem(int thread)
    {
        for (int shares = workerCount + 1, share = thread % shares; ; share = (share + 1) % shares)
        {
            ref int count = ref taken[(share + 1) * Spacing];
            long first = (long)itemCount * share / shares, length = ((long)itemCount * (share + 1) / shares) - first;
            if (Volatile.Read(ref count) < length && Interlocked.Increment(ref count) is int place && place <= length)
            {
                return (int)(first + place - 1);
            }
        }
    }
}
