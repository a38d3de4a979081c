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

        // The timer must not keep a forgotten owner from being finalised.
        timer = time.CreateTimer(TrimIfAlive, new WeakReference<TrimTimer>(this), Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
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
        if (((WeakReference<TrimTimer>)state!).TryGetTarget(out TrimTimer? self))
        {
            Volatile.Write(ref self.isDue, 0);
            if (self.trim())
            {
                self.Schedule();
            }
        }
    }
}
