using System.Runtime.CompilerServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.OpenCv;

namespace Ccl.Core.Measures.Outlines;

/// <summary>Measures one thread's share of the outlines. Its scratch memory is trimmed with the labeler's other buffers.</summary>
internal sealed class ShareMeasurer : ReusableBuffer
{
    private OutlineMeasurer measurer = new();
    private long mostRunsEver = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(RegionStore regions, (int First, int End) share)
    {
        int mostRuns = 0;
        for (int i = share.First; i < share.End; i++)
        {
            ReadOnlySpan<PixelRun> runs = regions.RunsOf(i);
            regions.Outlines[i] = measurer.Measure(runs);
            mostRuns = Math.Max(mostRuns, runs.Length);
        }

        // The scratch follows the runs of the largest component.
        mostRunsEver = Math.Max(mostRunsEver, mostRuns);
        CapacityBytes = measurer.RetainedBytes;
        PeakBytes = Math.Max(PeakBytes, CapacityBytes / mostRunsEver * mostRuns);
    }

    public override void Release()
    {
        measurer = new OutlineMeasurer();
        mostRunsEver = 1;
        CapacityBytes = PeakBytes = 0;
    }
}
