using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>A measure that is taken from each component's runs, on the host. Serves one call at a time.</summary>
internal abstract unsafe class RegionMeasure(MeasureKinds kind, int rowSize)
{
    public MeasureKinds Kind => kind;

    public int RowSize => rowSize;

    /// <summary>Writes a row for each component.</summary>
    public abstract void Measure(in RegionList regions, void* rows, in LabelRequest request);
}

/// <summary>Shares the components among threads, so that a measure need only say what one component's row is.</summary>
internal abstract unsafe class RegionMeasure<TRow>(MeasureKinds kind) : RegionMeasure(kind, sizeof(TRow))
    where TRow : unmanaged
{
    public sealed override void Measure(in RegionList regions, void* rows, in LabelRequest request)
    {
        var shares = new RegionShares(regions, request.MaxThreads);
        Prepare(shares.Count, request);
        WorkerTeam.For(shares.Count, request.MaxThreads, new MeasureShare(this, shares, (TRow*)rows));
    }

    /// <summary>Runs first, on one thread. A measure that needs scratch memory makes some for each share.</summary>
    protected virtual void Prepare(int shares, in LabelRequest request)
    {
    }

    /// <param name="runs">One component's, in raster order.</param>
    /// <param name="share">No other thread is on the same share.</param>
    protected abstract TRow Measure(ReadOnlySpan<PixelRun> runs, int share);

    private readonly struct MeasureShare(RegionMeasure<TRow> measure, RegionShares shares, TRow* rows) : IParallelBody
    {
        public void Run(int index)
        {
            RegionList regions = shares.Regions;
            for ((int i, int end) = shares[index]; i < end; i++)
            {
                Bounds.Index(i, regions.Count);
                rows[i] = measure.Measure(regions.RunsOf(i), index);
            }
        }
    }
}
