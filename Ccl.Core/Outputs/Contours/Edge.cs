using System.Runtime.CompilerServices;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// One end of a run. Edges lie in raster order, so that a left edge has an even index and a right edge an odd one.
/// A contour goes down left edges and up right edges.
/// </summary>
internal unsafe struct Edge
{
    /// <summary>The run's first column, or the column after its last.</summary>
    public uint X;

    /// <summary>The index of the edge that the contour meets next. Negative if there is none, or once the contour has passed.</summary>
    public int Next;

    /// <summary>Writes a pair of end marks, which lie right of every column and lead nowhere. Returns where the next row begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CloseRow(Edge* edges, nint end)
    {
        ((long*)edges)[end] = -1;
        ((long*)edges)[end + 1] = -1;
        return end + 2;
    }
}
