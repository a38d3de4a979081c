using System.Runtime.CompilerServices;

namespace Ccl.OpenCv.Regions.Contours;

/// <summary>
/// One end of a run. Rows of edges lie one after another, each closed by a pair of end marks, so that a left edge has an
/// even index and a right edge an odd one. A contour goes down left edges and up right edges.
/// </summary>
internal unsafe struct Edge
{
    public const uint EndOfRow = uint.MaxValue;

    /// <summary>The run's first column, or the column after its last.</summary>
    public uint X;

    /// <summary>The index of the edge that the contour meets next. Negative if there is none, or once the contour has passed.</summary>
    public int Next;

    /// <summary>Writes the end marks. Returns where the next row begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CloseRow(Edge* edges, nint end)
    {
        ((long*)edges)[end] = -1;
        ((long*)edges)[end + 1] = -1;
        return end + 2;
    }

    //      v # # # # # # # # ^        Contours arrive at the line between two rows down the upper row's left edges and up
    //  +---+     +---+       +---+    the lower row's right edges, and leave it by the other edges. They cannot cross, so
    //  v # # # # ^   v # # # # # ^    the k-th arrival from the left takes the k-th way out. At equal columns a left edge
    //                                 counts as the earlier, which joins runs that touch only at a corner.

    /// <summary>Sets <see cref="Next"/> for the contours that pass between two rows, which hold <paramref name="runs"/> runs in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Link(Edge* edges, nint upper, nint lower, nint runs)
    {
        nint upperLeft = upper, upperRight = upper + 1, lowerLeft = lower, lowerRight = lower + 1;
        for (; runs > 0; runs--)
        {
            // Each is all ones or all zeros: a branch here would be mispredicted at every fork of a contour.
            nint fromBelow = (nint)(((long)edges[lowerRight].X - edges[upperLeft].X) >> 63);
            nint toAbove = (nint)(((long)edges[upperRight].X - edges[lowerLeft].X) >> 63);
            edges[upperLeft ^ ((upperLeft ^ lowerRight) & fromBelow)].Next = (int)(lowerLeft ^ ((lowerLeft ^ upperRight) & toAbove));
            upperLeft += 2 + (2 * fromBelow);
            lowerRight -= 2 * fromBelow;
            lowerLeft += 2 + (2 * toAbove);
            upperRight -= 2 * toAbove;
        }
    }
}
