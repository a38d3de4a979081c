using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>Gives each concurrent call a finder of its own, and frees what a large mask left in it once that lies unused.</summary>
internal sealed class FinderPool : IDisposable
{
    private readonly ScratchPool<ContourFinder> finders;
    private readonly TrimTimer trimTimer;

    public FinderPool(ScanSettings settings, TimeProvider time)
    {
        finders = new ScratchPool<ContourFinder>(() => new ContourFinder(settings));
        trimTimer = new TrimTimer(time, finders.Trim);
    }

    public static FinderPool Shared { get; } = new(ScanSettings.Default, TimeProvider.System);

    public long RetainedBytes => finders.RetainedBytes;

    public ContourFinder Rent() => finders.Rent();

    public void Return(ContourFinder finder)
    {
        finders.Return(finder);
        trimTimer.Schedule();
    }

    /// <summary>Every finder must have been returned.</summary>
    public void Dispose()
    {
        trimTimer.Dispose();
        finders.Dispose();
    }
}
