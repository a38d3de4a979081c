using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

//        P # # Q        From one edge's pixel A to the next one's, B, a contour makes at most three moves: a diagonal
//      A . . . . B      step to P, a level stretch to Q, and a diagonal step to B. Which it makes depends only on the
//                       sides of the two edges and on whether they are 0, 1 or more columns apart.

/// <summary>
/// How a contour gets from one edge to the next, and which of A, P and Q are corners. A table of these, with a row for
/// each way of having come to A, traces a contour with no branch.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = Bytes)]
internal unsafe struct Turn
{
    /// <summary>How many places <see cref="Write"/> may fill, whether or not they are corners.</summary>
    public const int Written = 3;

    // A move is a cell of the 3x3 neighbourhood. There is none round the tip of a run of one pixel.
    private const int Moves = 9, NoMove = 4;
    private const int Bytes = CacheLine.Bytes, RowBytes = 5 * 2 * Bytes;

    // Pinned, and kept for good by this field.
    private static readonly byte[] Memory = GC.AllocateArray<byte>((2 * Moves * RowBytes) + Bytes, pinned: true);

    /// <summary>The rows. The caller reads this once, and hands it down to its loops.</summary>
    public static readonly byte* Table = Tabulate();

    // Those of A and P that are corners, from the first edge's place; and Q, from the second's.
    private fixed long offsets[2];
    private long offsetOfQ;
    private long bytesBeforeQ;
    private long cornerBytes;
    private long nextRow;

    /// <summary>The row for the next turn.</summary>
    public readonly byte* NextRow => (byte*)nextRow;

    //  columns          ..-2   -1    0    1    2..
    //  3 * columns + 3   < 0    0    3    6    9..      Each case has its own count of leading zeros.
    private static ReadOnlySpan<byte> CaseOfLeadingZeros =>
    [
        0, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 6, 4, 0, 2,
    ];

    /// <summary>The row for a walk's first turn, which takes A for a corner unless it makes no move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* FirstRow(byte* table, nint edge) => Row(table, edge & 1, NoMove);

    /// <summary>The turn within a row, to an edge that lies so many columns to the right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Kind(long columns, nint toEdge)
    {
        nint zeros = (nint)ulong.LeadingZeroCount((ulong)((3 * columns) + 3));
        return Unsafe.Add(ref MemoryMarshal.GetReference(CaseOfLeadingZeros), zeros) + (toEdge & 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Turn* At(byte* row, nint kind) => (Turn*)row + kind;

    /// <summary>Writes the corners from A up to but not including B, and returns the next free place.</summary>
    /// <param name="turn">The turn between the two edges.</param>
    /// <param name="corners">Has room for <see cref="Written"/>.</param>
    /// <param name="from">The first edge's place.</param>
    /// <param name="to">The second edge's place.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long* Write(Turn* turn, long* corners, long* from, long to)
    {
        (Vector128.Create(*from) + Vector128.Load(turn->offsets)).Store(corners);
        *(long*)((byte*)corners + turn->bytesBeforeQ) = to + turn->offsetOfQ;
        return (long*)((byte*)corners + turn->cornerBytes);
    }

    /// <summary>
    /// Whether a walk's first turn took A for a corner, though the contour comes to it by another row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool GoesStraight(Turn* first, Turn* actual) => first->cornerBytes != actual->cornerBytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* Row(byte* table, nint side, nint lastMove) => table + (((side * Moves) + lastMove) * RowBytes);

    private static byte* Tabulate()
    {
        var table = (byte*)CacheLine.Align(Unsafe.AsPointer(ref Memory[0]));
        for (int side = 0; side < 2; side++)
        {
            for (int lastMove = 0; lastMove < Moves; lastMove++)
            {
                for (int kind = 0; kind < RowBytes / Bytes; kind++)
                {
                    At(Row(table, side, lastMove), kind)->Describe(table, lastMove, side, kind & 1, (kind / 2) - 2);
                }
            }
        }

        return table;
    }

    private static int Move(int x, int y) => (3 * y) + x + NoMove;

    /// <summary>A side is 0 for a left edge and 1 for a right edge.</summary>
    private void Describe(byte* table, int lastMove, int fromSide, int toSide, int columns)
    {
        // Eastward the contour keeps to the upper of the two rows, and westward to the lower.
        int east = Math.Sign(columns), upperRow = -fromSide, level = east > 0 ? upperRow : upperRow + 1;
        int descent = upperRow + 1 - toSide;
        int toP = east != 0 && level != 0 ? Move(east, level) : NoMove;
        int toQ = Math.Abs(columns) > 1 ? Move(east, 0) : NoMove;
        int toB = east == 0 ? Move(0, descent) : level != descent ? Move(east, descent - level) : NoMove;
        int firstMove = toP != NoMove ? toP : toQ != NoMove ? toQ : toB, count = 0;
        if (firstMove != NoMove && firstMove != lastMove)
        {
            offsets[count++] = -fromSide;
        }

        if (toP != NoMove && (toQ != NoMove || toB != NoMove))
        {
            offsets[count++] = Vertex.Pack(east > 0 ? 0 : -1, level);
        }

        offsetOfQ = Vertex.Pack(east > 0 ? -1 : 0, level - descent);
        bytesBeforeQ = count * sizeof(long);
        cornerBytes = bytesBeforeQ + (toQ != NoMove && toB != NoMove ? sizeof(long) : 0);
        nextRow = (long)Row(table, toSide, toB != NoMove ? toB : toQ != NoMove ? toQ : toP);
    }
}
