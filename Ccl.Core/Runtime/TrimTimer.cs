namespace Ccl.Core.Runtime;

/// <summary>Has memory that has gone unused given back, a while after its owner's calls.</summary>
internal sealed class TrimTimer : IDisposable
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private readonly Func<bool> trim;
    private readonly ITimer timer;
    private int isDue;

    /// <param name="time">The clock.</param>
    /// <param name="trim">Returns whether a later trim could free more.</param>
    public TrimTimer(TimeProvider time, Func<bool> trim)
    {
        this.trim = trim;

        // The timer must keep neither a forgotten owner alive, nor the async locals of the thread that made it.
        using AsyncFlowControl? flow = ExecutionContext.IsFlowSuppressed() ? null : ExecutionContext.SuppressFlow();
        TimeSpan never = Timeout.InfiniteTimeSpan;
        timer = time.CreateTimer(TrimIfAlive, new WeakReference<TrimTimer>(this), never, never);
    }

    public void Schedule()
    {
        if (Volatile.Read(ref isDue) == 0 && Interlocked.Exchange(ref isDue, 1) == 0)
        {
            timer.Change(Period, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose() => timer.Dispose();

    private static void TrimIfAlive(object? state)
    {
        if (!((WeakReference<TrimTimer>)state!).TryGetTarget(out TrimTimer? self))
        {
            return;
        }

        Volatile.Write(ref self.isDue, 0);
        try
        {
            if (self.trim())
            {
                self.Schedule();
            }
        }
        catch (Exception)
        {
            // Unhandled on a timer's thread, it would end the process. The next call schedules another try.
        }
    }
}
