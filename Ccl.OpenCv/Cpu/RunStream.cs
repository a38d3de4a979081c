using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Bits;
using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Cpu;

/// <summary>A run as its two ends, each of which is written in one store.</summary>
internal struct RunEnds
{
    public int Start;
    public int Y;
    public int End;

    /// <summary>The same as <see cref="Y"/>.</summary>
    public int EndY;
}

/// <summary>Decodes the runs of each line's first row, or of its second, in batches that take no notice of where lines end.</summary>
internal unsafe struct RunStream(RunBand band, int width, int rowInLine, RunEnds* runs, int* components)
{
    /// <summary>The runs that the buffers must have room for: a batch, one more word's, and what is written to save a branch.</summary>
    public const int Room = Batch + 64 + 8;

    private const int Batch = 384;

    private readonly ulong rowOffset = (ulong)rowInLine << 32;
    private EdgeWord* nextWord = band.Words;
    private int* lastNode = band.Nodes - 1;
    private nint edgeCount;

    public readonly bool IsAtEnd => nextWord->Y < 0;

    /// <summary>Fills the buffers with runs and their components. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public nint ReadMask<TRule>()
        where TRule : struct, ILineRule
    {
        EdgeWord* word = nextWord;
        int* nodes = lastNode;
        ulong* edges = (ulong*)runs;
        int* component = components;
        ulong carry = Resume();
        edges += carry;
        component += carry;
        for (ulong* full = edges + (2 * Batch); edges < full && word->Y >= 0; word++)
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
        edgeCount = (nint)(edges - (ulong*)runs);
        return edgeCount >> 1;
    }

    /// <summary>As <see cref="ReadMask"/>, where runs of different values abut, so that one column is both an end and a start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public nint ReadValues()
    {
        EdgeWord* word = nextWord;
        ulong carry = Resume();
        ulong* edges = (ulong*)runs + carry;
        for (ulong* full = edges + (2 * Batch); edges < full && word->Y >= 0; word++)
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
        edgeCount = (nint)(edges - (ulong*)runs);
        return edgeCount >> 1;
    }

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
        runs[0] = runs[edgeCount >> 1];
        components[0] = components[edgeCount >> 1];
        return (ulong)edgeCount & 1;
    }
}
