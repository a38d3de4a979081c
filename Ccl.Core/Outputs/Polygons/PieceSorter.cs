using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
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
        Join(runs, parents.Items);
        int count = RunForest.Flatten(parents.Items, runs.Length);
        var next = new Span<int>(ends.Reserve(count), count);
        pieceEnds = next;
        if (count == 1)
        {
            next[0] = runs.Length;
            return runs;
        }

        next.Clear();
        foreach (int piece in pieces)
        {
            next[piece]++;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Join(ReadOnlySpan<PixelRun> runs, int* parents)
    {
        for (int i = 0, passed = 0; i < runs.Length; i++)
        {
            (int y, int left, int right) = (runs[i].Y - 1, runs[i].X, runs[i].X + runs[i].Length);
            while (runs[passed].Y < y || (runs[passed].Y == y && runs[passed].X + runs[passed].Length <= left))
            {
                passed++;
            }

            parents[i] = i;
            for (int above = passed; runs[above].Y == y && runs[above].X < right; above++)
            {
                RunForest.Union(parents, i, above);
            }
        }
    }
}
