using System.Runtime.CompilerServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Outputs.Contours;

//      v # # # # # # # # ^        Contours arrive at the line between two rows down the upper row's left edges and up
//  +---+     +---+       +---+    the lower row's right edges, and leave it by the other edges. They cannot cross, so
//  v # # # # ^   v # # # # # ^    the k-th arrival from the left takes the k-th way out. At equal columns a left edge
//                                 counts as the earlier, which joins runs that touch only at a corner.

/// <summary>Sets each edge's <see cref="Edge.Next"/>.</summary>
internal static unsafe class EdgeLinker
{
    /// <summary>Stands after the last run in <see cref="LinkAll"/>.</summary>
    public const long EndOfRuns = long.MaxValue;

    private interface IPlaces
    {
        /// <summary>Where an edge meets the line below its row.</summary>
        long Foot(nint edge);

        /// <summary>Where an edge meets the line above its row.</summary>
        long Head(nint edge);
    }

    /// <summary>
    /// Links the contours that pass between two rows, each closed by end marks. The lower stops short of <paramref name="end"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LinkRows(Edge* edges, nint upper, nint lower, nint end) =>
        Link(edges, upper, lower, ((end - upper) >> 1) - 2, new Columns(edges));

    /// <summary>
    /// Links all lines in one pass, which for a narrow component saves a mispredicted branch in each row. The edges have no end marks.
    /// <paramref name="places"/> holds each one packed as a <see cref="Vertex"/>, and then <see cref="EndOfRuns"/> twice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LinkAll(Edge* edges, long* places, nint runs) => Link(edges, 0, 0, 2 * runs, new RasterPlaces(places));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Link<TPlaces>(Edge* edges, nint upper, nint lower, nint arrivals, TPlaces places)
        where TPlaces : struct, IPlaces
    {
        nint upperLeft = upper, upperRight = upper + 1, lowerLeft = lower, lowerRight = lower + 1;
        while (arrivals > 0)
        {
            // Most runs touch just one below, which touches no other. A branch that is predicted need not wait for the loads.
            if (upperRight == upperLeft + 1
                && places.Head(lowerRight) >= places.Foot(upperLeft) && places.Foot(upperRight) >= places.Head(lowerLeft)
                && places.Head(lowerRight) < places.Foot(upperLeft + 2) && places.Foot(upperRight) < places.Head(lowerLeft + 2))
            {
                edges[upperLeft].Next = (int)lowerLeft;
                edges[lowerRight].Next = (int)upperRight;
                upperLeft += 2;
                upperRight += 2;
                lowerLeft += 2;
                lowerRight += 2;
                arrivals -= 2;
                continue;
            }

            // Each is all ones or all zeros: a branch here would be mispredicted at every fork of a contour.
            nint fromBelow = (nint)((places.Head(lowerRight) - places.Foot(upperLeft)) >> 63);
            nint toAbove = (nint)((places.Foot(upperRight) - places.Head(lowerLeft)) >> 63);
            edges[upperLeft ^ ((upperLeft ^ lowerRight) & fromBelow)].Next = (int)(lowerLeft ^ ((lowerLeft ^ upperRight) & toAbove));
            upperLeft += 2 + (2 * fromBelow);
            lowerRight -= 2 * fromBelow;
            lowerLeft += 2 + (2 * toAbove);
            upperRight -= 2 * toAbove;
            arrivals--;
        }
    }

    private readonly struct Columns(Edge* edges) : IPlaces
    {
        public long Foot(nint edge) => edges[edge].X;

        public long Head(nint edge) => edges[edge].X;
    }

    private readonly struct RasterPlaces(long* places) : IPlaces
    {
        public long Foot(nint edge) => places[edge];

        public long Head(nint edge) => places[edge] - Vertex.Pack(0, 1);
    }
}
