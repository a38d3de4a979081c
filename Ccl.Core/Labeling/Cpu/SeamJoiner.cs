using System.Runtime.CompilerServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Joins components across bands. It touches only those on a seam, however many others there are.</summary>
internal sealed unsafe class SeamJoiner(BufferSet buffers)
{
    private readonly NativeBuffer<Piece> pieces = buffers.Native<Piece>();
    private int pieceCount;

    /// <summary>Folds each piece of a component into its first.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Join(LabeledRuns runs)
    {
        pieceCount = 0;
        for (int lower = 1; lower < runs.Bands.Length; lower++)
        {
            ref Seam seam = ref runs.Bands[lower].Seam;
            ComponentTable above = runs.Tables[lower - 1], below = runs.Tables[lower];
            pieces.Reserve(pieceCount + (2L * seam.Count));
            for (Equivalence* pair = seam.Equivalences.Items, end = pair + seam.Count; pair < end; pair++)
            {
                Union(PieceOf(above, lower - 1, pair->Above), PieceOf(below, lower, pair->Below));
            }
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

    /// <summary>A component on a seam has the complement of its piece's index for a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PieceOf(ComponentTable table, int band, int index)
    {
        Bounds.Index(index, table.Count);
        int* labels = table.Labels;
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
