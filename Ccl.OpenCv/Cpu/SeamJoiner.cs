using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Cpu;

/// <summary>Joins components across stripes. It touches only those on a seam, so its cost does not grow with the rest.</summary>
internal sealed unsafe class SeamJoiner(BufferSet buffers)
{
    private readonly NativeBuffer<Piece> pieces = buffers.Native<Piece>();
    private int pieceCount;

    /// <summary>Decodes the two rows that <see cref="Join"/> reads. Runs on the stripe's own thread.</summary>
    public static void Prepare(Stripe stripe, in LabelRequest request)
    {
        bool pairs = request.Adjacency == Adjacency.EightByBlocks;
        EdgeWord* line = stripe.Words;
        int* nodes = stripe.Nodes;
        stripe.FirstRow.Decode(ref line, ref nodes, stripe.Top, request.Width, pairs);

        line = stripe.Words + stripe.LastLine.Word;
        nodes = stripe.Nodes + stripe.LastLine.Node;
        stripe.LastRow.Decode(ref line, ref nodes, stripe.Bottom - 1, request.Width, pairs);
    }

    /// <summary>Folds each piece of a component into its first, and marks the others with a negative label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(ReadOnlySpan<Stripe> stripes, in LabelRequest request)
    {
        pieceCount = 0;
        for (int lower = 1; lower < stripes.Length; lower++)
        {
            JoinSeam(stripes, lower, request);
        }

        Piece* all = pieces.Items;
        for (int i = 0; i < pieceCount; i++)
        {
            Piece root = all[all[i].Parent = Find(i)];
            ComponentTable table = stripes[all[i].Stripe].Table;
            if (all[i].Parent == i)
            {
                table.Labels[root.Index] = ComponentTable.Kept;
            }
            else
            {
                stripes[root.Stripe].Table.Absorb(root.Index, table, all[i].Index);
            }
        }
    }

    /// <summary>Once the first pieces have their labels, hands those to the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ShareLabels(ReadOnlySpan<Stripe> stripes)
    {
        Piece* all = pieces.Items;
        for (int i = 0; i < pieceCount; i++)
        {
            Piece root = all[all[i].Parent];
            stripes[all[i].Stripe].Table.Labels[all[i].Index] = stripes[root.Stripe].Table.Labels[root.Index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinSeam(ReadOnlySpan<Stripe> stripes, int lower, in LabelRequest request)
    {
        RowRuns above = stripes[lower - 1].LastRow, below = stripes[lower].FirstRow;
        int* aboveLabels = stripes[lower - 1].Table.Labels, belowLabels = stripes[lower].Table.Labels;
        int reach = request.Adjacency == Adjacency.Four ? 0 : 1, y = stripes[lower].Top;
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
                    Union(PieceOf(aboveLabels, lower - 1, above.Components[other]), PieceOf(belowLabels, lower, below.Components[run]));
                }
            }
        }
    }

    /// <summary>A component on a seam has the complement of its piece's index for a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PieceOf(int* labels, int stripe, int index)
    {
        if (labels[index] >= 0)
        {
            pieces.Items[pieceCount] = new Piece { Stripe = stripe, Index = index, Parent = pieceCount };
            labels[index] = ~pieceCount++;
        }

        return ~labels[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Union(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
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
        public int Stripe;
        public int Index;
        public int Parent;

        public readonly long Order => ((long)Stripe << 32) + Index;
    }
}
