using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures.Outlines;

/// <summary>Measures one thread's share of the outlines. Its scratch memory is trimmed with the labeler's other buffers.</summary>
internal sealed class ShareMeasurer : ReusableBuffer
{
    private OutlineMeasurer measurer = new();
    private long mostRunsEver = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OutlineRow Measure(ReadOnlySpan<PixelRun> runs)
    {
        OutlineRow row = measurer.Measure(runs);

        // The scratch follows the runs of the largest component.
        mostRunsEver = Math.Max(mostRunsEver, runs.Length);
        CapacityBytes = measurer.RetainedBytes;
        PeakBytes = Math.Max(PeakBytes, CapacityBytes / mostRunsEver * runs.Length);
        return row;
    }

    public override void Release()
    {
        measurer = new OutlineMeasurer();
        mostRunsEver = 1;
        CapacityBytes = PeakBytes = 0;
    }
}
