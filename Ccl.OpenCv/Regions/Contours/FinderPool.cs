using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Regions.Contours;

/// <summary>Gives each concurrent call a finder of its own, and frees what a large mask left in it once that lies unused.</summary>
internal sealed class FinderPool : IDisposable
{
    private readonly Stack<ContourFinder> idle = [];
    private readonly ScanSettings settings;
    private readonly TrimTimer trimTimer;

    public FinderPool(ScanSettings settings, TimeProvider time)
    {
        this.settings = settings;
        trimTimer = new TrimTimer(time, Trim);
    }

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
            trimTimer.Schedule();
        }
    }

    /// <summary>Every finder must have been returned.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            trimTimer.Dispose();
            while (idle.TryPop(out ContourFinder? finder))
            {
                finder.Buffers.Dispose();
            }
        }
    }

    private bool Trim()
    {
        lock (idle)
        {
            return idle.Aggregate(false, (holdsMuch, finder) => finder.Buffers.Trim() | holdsMuch);
        }
    }
}
