using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures.Outlines;

/// <summary>The length, hull, rotated box and holes of a component's outer contour.</summary>
internal sealed class OutlineMeasure(BufferSet buffers) : RegionMeasure<OutlineRow>(MeasureKinds.Outline)
{
    private readonly List<OutlineMeasurer> measurers = [];
    private int imageWidth;
    private bool isJoined;

    protected override void Prepare(int shares, in LabelRequest request)
    {
        (imageWidth, isJoined) = (request.Width, request.Join is not null);
        while (measurers.Count < shares)
        {
            measurers.Add(new OutlineMeasurer(buffers));
        }
    }

    protected override OutlineRow Measure(ReadOnlySpan<PixelRun> runs, int share) =>
        measurers[share].Measure(runs, imageWidth, mayHavePieces: isJoined);
}
