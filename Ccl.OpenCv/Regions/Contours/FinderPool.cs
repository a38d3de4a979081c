namespace Ccl.OpenCv.Regions.Contours;

/// <summary>Gives each concurrent call a finder of its own, and frees what a large mask left in it once that lies unused.</summary>
internal sealed class FinderPool(ScanSettings settings, TimeProvider time) : IDisposable
{
    public static readonly TimeSpan TrimPeriod = TimeSpan.FromSeconds(5);

    private readonly Stack<ContourFinder> idle = [];
    private ITimer? trimTimer;
    private bool isTrimDue;

    public static FinderPool Shared { get; } = new(ScanSettings.Default, TimeProvider.System);

    public long RetainedBytes
    {
        get
        {
            lock (idle)
            {
                return idle.Sum(finder => finder.Buffers.RetainedBytes);
            }
        }
    }

    public ContourFinder Rent()
    {
        lock (idle)
        {
            return idle.TryPop(out ContourFinder? finder) ? finder : new ContourFinder(settings);
        }
    }

    public void Return(ContourFinder finder)
    {
        lock (idle)
        {
            idle.Push(finder);
            ScheduleTrim();
        }
    }

    /// <summary>Every finder must have been returned.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            trimTimer?.Dispose();
            while (idle.TryPop(out ContourFinder? finder))
            {
                finder.Buffers.Dispose();
            }
        }
    }

    private void ScheduleTrim()
    {
        if (!isTrimDue)
        {
            isTrimDue = true;
            trimTimer ??= CreateTimer();
            trimTimer.Change(TrimPeriod, Timeout.InfiniteTimeSpan);
        }
    }

    // The timer outlives the first caller, and must not keep that caller's async-local state alive.
    private ITimer CreateTimer()
    {
        using (ExecutionContext.SuppressFlow())
        {
            return time.CreateTimer(_ => Trim(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }

    private void Trim()
    {
        lock (idle)
        {
            isTrimDue = false;
            if (idle.Aggregate(false, (holdsMuch, finder) => finder.Buffers.Trim() | holdsMuch))
            {
                ScheduleTrim();
            }
        }
    }
}
