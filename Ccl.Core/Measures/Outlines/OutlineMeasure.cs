using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures.Outlines;

/// <summary>The length, hull, rotated box and holes of a component's outer contour.</summary>
internal sealed class OutlineMeasure(BufferSet buffers) : RegionMeasure<OutlineRow>(MeasureKinds.Outline)
{
    private readonly List<ShareMeasurer> measurers = [];

    protected override void Prepare(int shares, in LabelRequest request)
    {
        while (measurers.Count < shares)
        {
            measurers.Add(buffers.Add(new ShareMeasurer()));
        }
    }

    protected override OutlineRow Measure(ReadOnlySpan<PixelRun> runs, int share) => measurers[share].Measure(runs);
}
