namespace Ccl.OpenCv.Tests.Support;

/// <summary>A clock that moves only when told to, with single-shot timers.</summary>
internal sealed class ManualTime : TimeProvider, IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentQueue<Timer> timers = [];
    private TimeSpan now;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => now.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(this, () => callback(state));
        timers.Enqueue(timer);
        return timer;
    }

    public void Advance(TimeSpan step)
    {
        now += step;
        foreach (Timer timer in timers)
        {
            timer.RingIfDue();
        }
    }

    public void Dispose() => timers.Clear();

    private sealed class Timer(ManualTime clock, Action ring) : ITimer
    {
        private TimeSpan due = TimeSpan.MaxValue;

        public void RingIfDue()
        {
            if (clock.now >= due)
            {
                due = TimeSpan.MaxValue;
                ring();
            }
        }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            due = clock.now + dueTime;
            return true;
        }

        public void Dispose() => due = TimeSpan.MaxValue;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
