using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Polygons;

/// <summary>Sorts a component's runs into its 4-connected pieces, and keeps both in raster order.</summary>
internal sealed unsafe class PieceSorter(BufferSet buffers)
{
    private readonly NativeBuffer<int> parents = buffers.Native<int>();
    private readonly NativeBuffer<int> ends = buffers.Native<int>();
    private readonly NativeBuffer<PixelRun> sorted = buffers.Native<PixelRun>();

    /// <summary>
    /// Returns the runs, piece after piece, and where each piece ends. Both last until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<PixelRun> Sort(ReadOnlySpan<PixelRun> runs, out ReadOnlySpan<int> pieceEnds)
    {
        var pieces = new Span<int>(parents.Reserve(runs.Length), runs.Length);
        int count = Join(runs, pieces);
        var next = new Span<int>(ends.Reserve(count), count);
        pieceEnds = next;
        if (count == 1)
        {
            next[0] = runs.Length;
            return runs;
        }

        // A parent comes before its children, so it has its piece's number by the time that they ask.
        next.Clear();
        for (int i = 0, roots = 0; i < pieces.Length; i++)
        {
            next[pieces[i] = pieces[i] == i ? roots++ : pieces[pieces[i]]]++;
        }

        for (int piece = 0, first = 0; piece < count; piece++)
        {
            (next[piece], first) = (first, first + next[piece]);
        }

        var byPiece = new Span<PixelRun>(sorted.Reserve(runs.Length), runs.Length);
        for (int i = 0; i < runs.Length; i++)
        {
            byPiece[next[pieces[i]]++] = runs[i];
        }

        return byPiece;
    }

    /// <summary>Union-find, in which a set's root is its first run. Returns the number of sets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Join(ReadOnlySpan<PixelRun> runs, Span<int> parents)
    {
        int count = runs.Length;
        for (int i = 0, passed = 0; i < runs.Length; i++)
        {
            (int y, int left, int right) = (runs[i].Y - 1, runs[i].X, runs[i].X + runs[i].Length);
            while (runs[passed].Y < y || (runs[passed].Y == y && runs[passed].X + runs[passed].Length <= left))
            {
                passed++;
            }

            int root = parents[i] = i;
            for (int above = passed; runs[above].Y == y && runs[above].X < right; above++)
            {
                int other = above;
                while (parents[other] != other)
                {
                    parents[other] = parents[parents[other]];
                    other = parents[other];
                }

                if (other != root)
                {
                    parents[Math.Max(root, other)] = Math.Min(root, other);
                    root = Math.Min(root, other);
                    count--;
                }
            }
        }

        return count;
    }
}
