using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Joins components across bands. It touches only those on a seam, so its cost does not grow with the rest.</summary>
internal sealed unsafe class SeamJoiner(BufferSet buffers)
{
    private readonly NativeBuffer<Piece> pieces = buffers.Native<Piece>();
    private readonly RowRuns above = new(buffers);
    private readonly RowRuns below = new(buffers);
    private int pieceCount;

    /// <summary>Folds each piece of a component into its first.</summary>
    public void Join(LabeledRuns runs, in LabelRequest request)
    {
        pieceCount = 0;
        for (int lower = 1; lower < runs.Bands.Length; lower++)
        {
            JoinSeam(runs, lower, request);
        }

        Piece* all = pieces.Items;
        for (int i = 0; i < pieceCount; i++)
        {
            Piece* root = all + Find(i);
            if (root == all + i)
            {
                runs.Tables[root->Band].Labels[root->Index] = ComponentTable.Kept;
            }
            else
            {
                runs.Merge(all[i].Band, all[i].Index, root->Band, root->Index);
            }
        }
    }

    private void JoinSeam(LabeledRuns runs, int lower, in LabelRequest request)
    {
        int y = runs.Bands[lower].Top;
        above.ReadLast(runs.Bands[lower - 1], request);
        below.Start(runs.Bands[lower], request);
        below.Read(y);
        int* aboveLabels = runs.Tables[lower - 1].Labels;
        int* belowLabels = runs.Tables[lower].Labels;
        int reach = request.Adjacency == Adjacency.Four ? 0 : 1;
        pieces.Reserve((long)pieceCount + above.Count + below.Count);
        for (nint run = 0, first = 0; run < below.Count; run++)
        {
            int start = below.Edges[2 * run], end = below.Edges[(2 * run) + 1];
            while (first < above.Count && above.Edges[(2 * first) + 1] + reach <= start)
            {
                first++;
            }

            for (nint other = first; other < above.Count && above.Edges[2 * other] < end + reach; other++)
            {
                if (!request.MultiValued || request.Image.ValueAt(start, y) == request.Image.ValueAt(above.Edges[2 * other], y - 1))
                {
                    int piece = PieceOf(aboveLabels, lower - 1, above.Components[other]);
                    Union(piece, PieceOf(belowLabels, lower, below.Components[run]));
                }
            }
        }
    }

    /// <summary>A component on a seam has the complement of its piece's index for a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PieceOf(int* labels, int band, int index)
    {
        if (labels[index] >= 0)
        {
            pieces.Items[pieceCount] = new Piece { Band = band, Index = index, Parent = pieceCount };
            labels[index] = ~pieceCount++;
        }

        return ~labels[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Union(int a, int b)
    {
        a = Find(a);
        b = Find(b);
        Piece* all = pieces.Items;
        if (all[a].Order < all[b].Order)
        {
            all[b].Parent = a;
        }
        else
        {
            all[a].Parent = b;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int piece)
    {
        Piece* all = pieces.Items;
        while (all[piece].Parent != piece)
        {
            piece = all[piece].Parent = all[all[piece].Parent].Parent;
        }

        return piece;
    }

    private struct Piece
    {
        public int Band;
        public int Index;
        public int Parent;

        public readonly long Order => ((long)Band << 32) + Index;
    }
}
