using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>One row's runs, decoded from edge words into plain arrays.</summary>
internal sealed unsafe class RowRuns(BufferSet buffers)
{
    // Decoding writes a few runs more than there are, to save a branch on each.
    private const int Overshoot = 8;

    private readonly NativeBuffer<int> edges = buffers.Native<int>();
    private readonly NativeBuffer<int> components = buffers.Native<int>();
    private EdgeWord* line;
    private int* lineNodes;
    private int width;
    private bool pairs;

    public int Count { get; private set; }

    /// <summary>Each run's first column, then the column after its last.</summary>
    public int* Edges => edges.Items;

    /// <summary>Each run's index in the band's table.</summary>
    public int* Components { get; private set; }

    /// <summary>Gets ready to read a band's rows from its top.</summary>
    public void Start(RunBand band, in LabelRequest request)
    {
        line = band.Words;
        lineNodes = band.Nodes;
        width = request.Width;
        pairs = request.Pairs;
    }

    /// <summary>Reads a band's last row.</summary>
    public void ReadLast(RunBand band, in LabelRequest request)
    {
        Start(band, request);
        int y = band.Bottom - 1;
        line += band.WordCount;
        lineNodes += band.NodeCount;
        while (line > band.Words && line[-1].Y == (pairs ? y & ~1 : y))
        {
            lineNodes -= ulong.PopCount((--line)->Starts);
        }

        Read(y);
    }

    /// <summary>Reads row <paramref name="y"/>, which is the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int y)
    {
        EdgeWord* end = line;
        for (int lineY = pairs ? y & ~1 : y; end->Y == lineY;)
        {
            end++;
        }

        long room = Math.Min(64 * (end - line), width) + Overshoot;
        int* firstEdge = edges.Reserve(2 * room);
        if (!pairs)
        {
            Components = lineNodes;
            DecodeSingle(line, end, firstEdge);
            line = end;
            lineNodes += Count;
            return;
        }

        Components = components.Reserve(room);
        int* nextNodes = DecodeOfPair(line, end, y & 1, firstEdge, lineNodes);
        if ((y & 1) == 1)
        {
            line = end;
            lineNodes = nextNodes;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeSingle(EdgeWord* word, EdgeWord* end, int* firstEdge)
    {
        int* edge = firstEdge;
        ulong carry = 0;
        for (; word < end; word++)
        {
            ulong bits = word->Upper, shifted = (bits << 1) | carry, abutting = word->Starts & shifted;
            carry = bits >> 63;
            edge = abutting == 0
                ? Extract(bits ^ shifted, word->Index * 64, edge)
                : ExtractAbutting(bits ^ shifted, abutting, word->Index * 64, edge);
        }

        Finish(firstEdge, edge);
    }

    //  upper        # # . . # . . . # #
    //  lower        . # # # # . . . . #     A row's run lies inside one of the line's, whose node is found
    //  lineStarts   s . . . . . . . s .     by counting the line's starts up to the row's own.
    //  starts       0 . . . 0 . . . 1 .
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int* DecodeOfPair(EdgeWord* word, EdgeWord* end, nint row, int* firstEdge, int* nodes)
    {
        int* edge = firstEdge, component = Components;
        ulong carry = 0;
        for (; word < end; word++)
        {
            ulong bits = (&word->Upper)[row], shifted = (bits << 1) | carry, starts = bits & ~shifted, lineStarts = word->Starts;
            carry = bits >> 63;
            edge = Extract(bits ^ shifted, word->Index * 64, edge);

            int* next = component + ulong.PopCount(starts);
            do
            {
                component[0] = nodes[(nint)ulong.PopCount(lineStarts & (starts ^ (starts - 1))) - 1];
                starts &= starts - 1;
                component[1] = nodes[(nint)ulong.PopCount(lineStarts & (starts ^ (starts - 1))) - 1];
                starts &= starts - 1;
                component += 2;
            }
            while (starts != 0);
            component = next;
            nodes += ulong.PopCount(lineStarts);
        }

        Finish(firstEdge, edge);
        return nodes;
    }

    /// <summary>Closes a run that reaches the end of a whole last word.</summary>
    private void Finish(int* firstEdge, int* next)
    {
        *next = width;
        Count = (int)((next - firstEdge + 1) / 2);
    }

    /// <summary>Writes the column of each set bit. Returns the next free element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* Extract(ulong bits, int origin, int* columns)
    {
        int* next = columns + ulong.PopCount(bits);
        do
        {
            columns[0] = origin + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            columns[1] = origin + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            columns[2] = origin + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            columns[3] = origin + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            columns += 4;
        }
        while (bits != 0);
        return next;
    }

    /// <summary>Where runs of different values abut, one column is both an end and a start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* ExtractAbutting(ulong once, ulong twice, int origin, int* columns)
    {
        for (ulong bits = once | twice; bits != 0; bits &= bits - 1)
        {
            int bit = BitOperations.TrailingZeroCount(bits);
            columns[0] = columns[1] = origin + bit;
            columns += 1 + ((twice >> bit) & 1);
        }

        return columns;
    }
}
