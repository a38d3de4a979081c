using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>
/// Decodes the runs of each line's first row, or of its second, in batches that take no notice of where lines end.
/// </summary>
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
            ulong origin = Origin(word, TRule.Pairs ? rowOffset : 0);
            RunDecoder.DecodeMask<TRule, ulong>(bits, carry, word->Starts, nodes, origin, ref edges, ref component);
            nodes += TRule.Pairs ? ulong.PopCount(word->Starts) : 0;
            carry = EndWord(word, bits, origin, ref edges);
        }

        nextWord = word;
        lastNode = nodes;
        edgeCount = (nint)(edges - batch->Edges);
        Bounds.Assert(edgeCount + RunDecoder.Overshoot <= 2 * RunBatch.Room);
        return edgeCount >> 1;
    }

    /// <summary>As <see cref="ReadMask"/>, for a multi-valued image.</summary>
    [MethodImpl(Compile.HotLoop)]
    public nint ReadValues()
    {
        EdgeWord* word = nextWord;
        ulong carry = Resume();
        ulong* edges = batch->Edges + carry;
        for (ulong* full = edges + (2 * RunBatch.Length); edges < full && word < end; word++)
        {
            ulong origin = Origin(word, 0);
            RunDecoder.DecodeValues(word, carry, origin, ref edges);
            carry = EndWord(word, word->Upper, origin, ref edges);
        }

        nextWord = word;
        edgeCount = (nint)(edges - batch->Edges);
        Bounds.Assert(edgeCount + RunDecoder.Overshoot <= 2 * RunBatch.Room);
        return edgeCount >> 1;
    }

    /// <summary>
    /// The word's first column and, in the high half, its row. Index and Y lie side by side, so adding 63 more of Index
    /// gives it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Origin(EdgeWord* word, ulong rowOffset) =>
        word->Place + ((uint)word->Index * 63UL) + rowOffset;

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
