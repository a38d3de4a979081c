using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>What was traced in some rows of a mask. Its fragment 0 stands for the frame round the image.</summary>
internal sealed unsafe class ContourBand(BufferSet buffers)
{
    /// <summary>How many of the two bands at the seam above this one have been traced.</summary>
    public int SidesTraced;

    public NativeBuffer<long> Corners { get; } = buffers.Native<long>();

    public NativeBuffer<Fragment> Fragments { get; } = buffers.Native<Fragment>();

    /// <summary>The fragments that may start a contour, in the raster order of their first edges.</summary>
    public NativeBuffer<Start> Starts { get; } = buffers.Native<Start>();

    /// <summary>The edges of the first row, then those of the last; none of a row that is on no seam.</summary>
    public NativeBuffer<SeamEdge> SeamEdges { get; } = buffers.Native<SeamEdge>();

    public int StartCount { get; set; }

    public int TopCount { get; set; }

    public int BottomCount { get; set; }

    public long EdgeCount { get; set; }

    public SeamEdge* Top => SeamEdges.Items;

    public SeamEdge* Bottom => SeamEdges.Items + TopCount;

    /// <summary>A fragment, and the one that the edge before its first is on.</summary>
    public readonly record struct Start(int Fragment, int Neighbour);

    /// <summary>An edge at which a fragment begins or ends.</summary>
    public readonly record struct SeamEdge(long Place, int Fragment);
}
