using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>Decodes the runs of each line's first row, or of its second, in batches that take no notice of where lines end.</summary>
internal unsafe struct RunStream(in Stretch lines, int width, int rowInLine, RunBatch* batch)
{
    private readonly ulong rowOffset = (ulong)rowInLine << 32;
    private readonly EdgeWord* end = lines.End;
    private EdgeWord* nextWord = lines.First;
    private int* lastNode = lines.Nodes - 1;
    private nint edgeCount;

    public readonly bool IsAtEnd => nextWord == end;

    /// <summary>Fills the batch with runs and their components. Returns how many.</summary>
    [MethodImpl(Compile.HotLoop)]
    public nint ReadMask<TRule>()
        where TRule : struct, ILineRule
    {
        EdgeWord* word = nextWord;
        int* nodes = lastNode;
        ulong* edges = batch->Edges;
        int* component = batch->Components;
        ulong carry = Resume();
        edges += carry;
        component += carry;
        for (ulong* full = edges + (2 * RunBatch.Length); edges < full && word < end; word++)
        {
            ulong bits = TRule.Pairs ? (&word->Upper)[rowInLine] : word->Upper;
            ulong changes = bits ^ ((bits << 1) | carry);
            ulong starts = changes & bits;
            ulong origin = Origin(word, TRule.Pairs ? rowOffset : 0);
            ulong* edge = edges;
            int* own = component;
            edges += ulong.PopCount(changes);
            component += ulong.PopCount(starts);
            do
            {
                edge[0] = origin + ulong.TrailingZeroCount(changes);
                changes &= changes - 1;
                edge[1] = origin + ulong.TrailingZeroCount(changes);
                changes &= changes - 1;
                edge[2] = origin + ulong.TrailingZeroCount(changes);
                changes &= changes - 1;
                edge[3] = origin + ulong.TrailingZeroCount(changes);
                changes &= changes - 1;
                edge += 4;
                if (TRule.Pairs)
                {
                    // As in RowRuns.DecodeOfPair, a run's node is found by counting the line's starts up to its own.
                    own[0] = nodes[ulong.PopCount(word->Starts & (starts ^ (starts - 1)))];
                    starts &= starts - 1;
                    own[1] = nodes[ulong.PopCount(word->Starts & (starts ^ (starts - 1)))];
                    starts &= starts - 1;
                    own += 2;
                }
            }
            while (changes != 0);

            nodes += TRule.Pairs ? ulong.PopCount(word->Starts) : 0;
            carry = EndWord(word, bits, origin, ref edges);
        }

        nextWord = word;
        lastNode = nodes;
        edgeCount = (nint)(edges - batch->Edges);
        return edgeCount >> 1;
    }

    /// <summary>As <see cref="ReadMask"/>, where runs of different values abut, so that one column is both an end and a start.</summary>
    [MethodImpl(Compile.HotLoop)]
    public nint ReadValues()
    {
        EdgeWord* word = nextWord;
        ulong carry = Resume();
        ulong* edges = batch->Edges + carry;
        for (ulong* full = edges + (2 * RunBatch.Length); edges < full && word < end; word++)
        {
            ulong bits = word->Upper, left = (bits << 1) | carry, abutting = word->Starts & left;
            ulong origin = Origin(word, 0);
            for (ulong changes = (bits ^ left) | abutting; changes != 0; changes &= changes - 1)
            {
                int bit = BitOperations.TrailingZeroCount(changes);
                edges[0] = edges[1] = origin + (uint)bit;
                edges += 1 + ((abutting >> bit) & 1);
            }

            carry = EndWord(word, bits, origin, ref edges);
        }

        nextWord = word;
        edgeCount = (nint)(edges - batch->Edges);
        return edgeCount >> 1;
    }

    /// <summary>
    /// The word's first column and, in the high half, its row. Index and Y lie side by side, so adding 63 more of Index gives it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Origin(EdgeWord* word, ulong rowOffset) => *(ulong*)&word->Index + ((uint)word->Index * 63UL) + rowOffset;

    /// <summary>Closes a run that reaches the end of its row. Returns 1 if a run goes on into the next word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong EndWord(EdgeWord* word, ulong bits, ulong origin, ref ulong* edges)
    {
        ulong closes = (bits >> 63) & (word[1].Y != word->Y ? 1u : 0u);
        *edges = origin;
        *(int*)edges = width;
        edges += closes;
        return (bits >> 63) ^ closes;
    }

    /// <summary>Moves a run that the last batch left open to the front. Returns 1 if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Resume()
    {
        batch->Edges[0] = batch->Edges[edgeCount & ~1];
        batch->Components[0] = batch->Components[edgeCount >> 1];
        return (ulong)edgeCount & 1;
    }
}
