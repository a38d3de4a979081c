using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// For a large, connected component that is full of holes, where few of the edges are on the outer contour. It links
/// only those, by searching the next row, and counts the holes from bits.
/// </summary>
internal sealed unsafe class PorousTracer(BufferSet buffers)
{
    private const int FewestRuns = 4096, FewestRunsPerRow = 16, MostPixelsPerRun = 256;

    // In runs passed over in a search: what it costs to find one edge, and what it is worth spending for each run.
    private const int CostOfEdge = 16, BudgetPerRun = 4;

    private readonly NativeBuffer<int> rowStarts = buffers.Native<int>();
    private readonly NativeBuffer<byte> edgeMarks = buffers.Native<byte>();
    private readonly NativeBuffer<ulong> rowAbove = buffers.Native<ulong>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Suits(ReadOnlySpan<PixelRun> runs, int imageWidth) => runs.Length >= FewestRuns
        && runs.Length / (runs[^1].Y - runs[0].Y + 1) >= Math.Max(FewestRunsPerRow, imageWidth / MostPixelsPerRun);

    /// <summary>
    /// Two rows' runs that touch make a forest, whose trees are the runs of the rows ORed. That counts the contacts,
    /// and each contact beyond those that hold the component together closes a hole.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public int CountHoles(ReadOnlySpan<PixelRun> runs, int imageWidth)
    {
        int words = (imageWidth / 64) + 1, height = runs[^1].Y - runs[0].Y + 1;
        int* starts = rowStarts.Reserve(height + 3L) + 1;
        byte* marks = edgeMarks.Reserve(64L * words);
        ulong* above = rowAbove.Reserve(words);
        new Span<ulong>(above, words).Clear();
        for (long i = 0; i < 64L * words; i += Vector256<byte>.Count)
        {
            Vector256<byte>.Zero.Store(marks + i);
        }

        long trees = 0;
        fixed (PixelRun* first = runs)
        {
            PixelRun* run = first, end = first + runs.Length;
            starts[-1] = 0;
            for (int row = 0; row <= height; row++)
            {
                starts[row] = (int)(run - first);
                for (int y = first->Y + row; run < end && run->Y == y; run++)
                {
                    Bounds.Index(run->X + run->Length, imageWidth + 1L);
                    marks[(uint)run->X] = byte.MaxValue;
                    marks[(uint)(run->X + run->Length)] = byte.MaxValue;
                }

                trees += CountRunsOfBoth(marks, above, words);
            }
        }

        starts[height + 1] = runs.Length;

        // Each run is on two lines, so the contacts are twice the runs less the trees.
        return (int)(runs.Length - trees + 1);
    }

    /// <summary>
    /// After <see cref="CountHoles"/>, lists the outer contour's edges alone, as one loop from edge 0. Gives up if they
    /// are so many that linking all would be faster.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public bool TryLinkOuter(ReadOnlySpan<PixelRun> runs, EdgeList edges)
    {
        long budget = (long)BudgetPerRun * runs.Length;
        int most = 2 * (int)((budget / CostOfEdge) + 1), count = 0, last = 0, index = 0, side = 0;
        long* places = edges.Reserve(most);
        edges.Close(most);
        int* next = edges.Next, starts = rowStarts.Items + 1 - runs[0].Y;
        do
        {
            // Each edge gets a pair of slots, and takes the one that tells its side.
            PixelRun run = runs[index];
            int end = run.X + run.Length, slot = count + side;
            Bounds.Index(slot, most);
            places[slot] = Vertex.Pack(side == 0 ? run.X : end, run.Y);
            next[last] = slot;
            (last, count) = (slot, count + 2);

            int* own = starts + run.Y, other = own + 1 - (2 * side);
            int guess = other[0] + (int)((long)(index - own[0]) * (other[1] - other[0]) / (own[1] - own[0]));
            int found = Seek(runs, guess, other[0], other[1], side == 0 ? run.X : end + 1, byEnd: side == 0) - side;
            budget -= CostOfEdge + Math.Abs(found - guess);

            // Along the run of the other row that it meets, a contour comes to the run beside its own, or else goes on.
            int beside = index - 1 + (2 * side);
            if (found < other[0] || found >= other[1] || !Touch(run, runs[found]))
            {
                side ^= 1;
            }
            else if (beside >= own[0] && beside < own[1] && Touch(runs[beside], runs[found]))
            {
                (index, side) = (beside, side ^ 1);
            }
            else
            {
                index = found;
            }
        }
        while ((index | side) != 0 && budget > 0);
        next[last] = 0;
        return (index | side) == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Touch(PixelRun one, PixelRun other) =>
        one.X <= other.X + other.Length && other.X <= one.X + one.Length;

    /// <summary>The first run of a row whose end, or start, is not left of a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Seek(ReadOnlySpan<PixelRun> runs, int guess, int first, int end, int column, bool byEnd)
    {
        int lengths = byEnd ? -1 : 0;
        while (guess < end && (uint)(runs[guess].X + (runs[guess].Length & lengths)) < (uint)column)
        {
            guess++;
        }

        while (guess > first && (uint)(runs[guess - 1].X + (runs[guess - 1].Length & lengths)) >= (uint)column)
        {
            guess--;
        }

        return guess;
    }

    /// <summary>
    /// Makes a row's bits from its marks, which it clears, and counts the runs of it and the row above.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static long CountRunsOfBoth(byte* marks, ulong* above, int words)
    {
        ulong count = 0, inside = 0, before = 0;
        for (ulong* end = above + words; above < end; above++, marks += 64)
        {
            ulong bits = Vector256.Load(marks).ExtractMostSignificantBits()
                | ((ulong)Vector256.Load(marks + 32).ExtractMostSignificantBits() << 32);
            Vector256<byte>.Zero.Store(marks);
            Vector256<byte>.Zero.Store(marks + 32);

            // A pixel is inside if an odd number of marks lie at or before it.
            bits ^= bits << 1;
            bits ^= bits << 2;
            bits ^= bits << 4;
            bits ^= bits << 8;
            bits ^= bits << 16;
            bits ^= (bits << 32) ^ inside;
            inside = (ulong)((long)bits >> 63);

            ulong both = bits | *above;
            count += ulong.PopCount(both & ~((2 * both) + before));
            before = both >> 63;
            *above = bits;
        }

        return (long)count;
    }
}
