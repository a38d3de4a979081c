using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

//      v # # # # # # # # ^        Contours arrive at the line between two rows down the upper row's left edges and up
//  +---+     +---+       +---+    the lower row's right edges, and leave it by the other edges. They cannot cross, so
//  v # # # # ^   v # # # # # ^    the k-th arrival from the left takes the k-th way out. At equal columns a left edge
//                                 counts as the earlier, which joins runs that touch only at a corner.

/// <summary>Finds the edge that a contour meets after each, for all rows in one merge.</summary>
internal static unsafe class EdgeLinker
{
    /// <summary>Stands <see cref="EndMarks"/> times after the last place.</summary>
    public const long EndMark = long.MaxValue;
    public const int EndMarks = 2;

    private const long Row = 1L << 32;

    /// <summary>
    /// Links so many arrivals, from the line below edge <paramref name="upper"/> and above <paramref name="lower"/>.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Link(long* places, int* next, nint upper, nint lower, nint arrivals)
    {
        // Each arrival moves one of upperLeft and lowerRight on, and each way out one of the other two.
        nint upperLeft = upper, upperRight = upper + 1, lowerLeft = lower, lowerRight = lower + 1;
        nint end = upperLeft + lowerRight + (2 * arrivals);
        while (upperLeft + lowerRight < end)
        {
            // Most runs touch just one below, which touches no other. A predicted branch need not wait for the loads.
            if (upperRight == upperLeft + 1)
            {
                while (TouchOnlyEachOther(places + upperLeft, places + lowerLeft))
                {
                    next[upperLeft] = (int)lowerLeft;
                    next[lowerLeft + 1] = (int)upperLeft + 1;
                    upperLeft += 2;
                    lowerLeft += 2;
                    if (upperLeft + lowerLeft >= end - 1)
                    {
                        return;
                    }
                }

                upperRight = upperLeft + 1;
                lowerRight = lowerLeft + 1;
            }

            // Each is all ones or all zeros: a branch here would be mispredicted at every fork of a contour.
            nint fromBelow = (nint)((places[lowerRight] - Row - places[upperLeft]) >> 63);
            nint toAbove = (nint)((places[upperRight] - (places[lowerLeft] - Row)) >> 63);
            next[upperLeft ^ ((upperLeft ^ lowerRight) & fromBelow)] =
                (int)(lowerLeft ^ ((lowerLeft ^ upperRight) & toAbove));
            upperLeft += 2 + (2 * fromBelow);
            lowerRight -= 2 * fromBelow;
            lowerLeft += 2 + (2 * toAbove);
            upperRight -= 2 * toAbove;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TouchOnlyEachOther(long* upper, long* lower)
    {
        long upperEnd = upper[1] + Row, lowerEnd = lower[1] - Row;
        return lowerEnd >= upper[0] && upperEnd >= lower[0] && lowerEnd < upper[2] && upperEnd < lower[2];
    }
}
