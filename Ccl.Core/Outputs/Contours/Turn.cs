using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Outputs.Contours;

//        P # # Q          From one edge's pixel A to the next one's, B, a contour makes at most three moves: a diagonal
//      A . . . . B        step to P, a level stretch to Q, and a diagonal step to B. Which of them it makes depends only
//                         on the sides of the two edges and on whether they are 0, 1 or more columns apart.

/// <summary>How a contour gets from one edge to the next. A table of these lets it be traced with no branch.</summary>
[StructLayout(LayoutKind.Sequential, Size = 32)]
internal unsafe struct Turn
{
    private const int Distances = 65;

    // Pinned, and kept for good by this field.
    private static readonly Turn[] All = Tabulate();

    /// <summary>P, from the first edge's column and row, packed as a <see cref="Vertex"/>.</summary>
    public long ToP;

    /// <summary>Q, from the second edge's column and the first edge's row.</summary>
    public long ToQ;

    /// <summary>The change of row.</summary>
    public long Descent;

    /// <summary>1 if the direction changes at P.</summary>
    public byte BendsAtP;

    /// <summary>1 if the direction changes at Q, and Q is not P.</summary>
    public byte BendsAtQ;

    /// <summary>One bit for the direction of the first move; none round the tip of a run of one pixel, where nothing moves.</summary>
    public byte FirstMove;

    /// <summary>Every bit but that of the last move: a first move among these makes a corner.</summary>
    public byte OtherMoves;

    public static Turn* Table => (Turn*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(All));

    /// <summary>The turn between two edges. A side is 0 for a left edge and 1 for a right edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Turn* Between(Turn* table, nint fromSide, nint toSide, long columns) =>
        table + ((4 * Classify(columns)) + (2 * fromSide) + toSide);

    /// <summary>
    /// Writes the corners from A up to but not including B, and up to two vertices of rubbish. Returns the next free place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long* Write(Turn* turn, long* corners, long from, nint fromSide, long to, uint otherMoves)
    {
        *corners = from - fromSide;
        corners += ((turn->FirstMove & otherMoves) + 255) >> 8;
        *corners = from + turn->ToP;
        corners += turn->BendsAtP;
        *corners = to + turn->ToQ;
        return corners + turn->BendsAtQ;
    }

    //  columns          ..-2   -1    0    1    2..
    //  3 * columns + 3   < 0    0    3    6    9..      Each case has its own highest bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Classify(long columns) => (nint)ulong.LeadingZeroCount((ulong)((3 * columns) + 3));

    private static Turn[] Tabulate()
    {
        Turn[] turns = GC.AllocateArray<Turn>(4 * Distances, pinned: true);
        for (int i = 0; i < turns.Length; i++)
        {
            int distance = i / 4;
            int columns = distance == Classify(-2) ? -2 : distance == Classify(-1) ? -1 : distance == Classify(0) ? 0
                : distance == Classify(1) ? 1 : 2;
            turns[i] = Describe(fromRight: (i & 2) != 0, toRight: (i & 1) != 0, columns);
        }

        return turns;
    }

    private static Turn Describe(bool fromRight, bool toRight, int columns)
    {
        // Eastward the contour keeps to the upper of the two rows, and westward to the lower.
        int east = Math.Sign(columns), upperRow = fromRight ? -1 : 0, level = east > 0 ? upperRow : upperRow + 1;
        int descent = toRight ? upperRow : upperRow + 1;
        int straight = east == 0 ? Move(0, descent) : 0;
        int toP = east != 0 && level != 0 ? Move(east, level) : 0;
        int toQ = Math.Abs(columns) > 1 ? Move(east, 0) : 0;
        int toB = east != 0 && level != descent ? Move(east, descent - level) : straight;
        return new Turn
        {
            ToP = Vertex.Pack(east > 0 ? 0 : -1, level),
            ToQ = Vertex.Pack(east > 0 ? -1 : 0, level),
            Descent = Vertex.Pack(0, descent),
            BendsAtP = (byte)(toP != 0 && (toQ | toB) != 0 ? 1 : 0),
            BendsAtQ = (byte)(toQ != 0 && toB != 0 ? 1 : 0),
            FirstMove = (byte)(toP != 0 ? toP : toQ != 0 ? toQ : toB),
            OtherMoves = (byte)~(toB != 0 ? toB : toQ != 0 ? toQ : toP),
        };
    }

    private static int Move(int x, int y)
    {
        int cell = (3 * y) + x + 4;
        return 1 << (cell > 4 ? cell - 1 : cell);
    }
}
