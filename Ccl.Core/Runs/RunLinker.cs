using System.Runtime.CompilerServices;

namespace Ccl.Core.Runs;

/// <summary>Joins the runs in one word of a line to those that they touch in the line above.</summary>
internal static unsafe class RunLinker
{
    private const int ManyRuns = 6;

    /// <summary>With both rows widened one pixel to the right, diagonal neighbours overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Reach<TRule>(ulong bits)
        where TRule : struct, ILineRule => TRule.Diagonals ? bits | (bits << 1) : bits;

    //  contacts   . . . c c . . c . . . . c c     Adding a start to the ones of ~contacts sends a carry
    //  starts     . s . . . . . . . . s . . .     along to the next contact, and into the next word
    //  result     . . . F . . . . . . . . F .     if there is none in this one.
    /// <summary>The first contact at or after each start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FirstAfter(ulong contacts, ulong starts, ref ulong carry)
    {
        ulong gaps = ~contacts;
        ulong seeds = starts & gaps;
        ulong sum = gaps + seeds + carry;
        carry = (seeds | (gaps & ~sum)) >> 63;
        return (sum | starts) & contacts;
    }

    /// <summary>
    /// <paramref name="firsts"/> are each run's first contact and <paramref name="others"/> the rest. The nodes are the
    /// last runs begun before this word: a count of start bits gives any other, with no search.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Join(
        int* parents, ulong firsts, ulong others, nint node, ulong starts, nint aboveNode, ulong aboveStarts)
    {
        //  aboveStarts   s . s . s . s . s . s .     A barcode: both lines start their runs in the same places, each
        //  starts        s . s . s . s . s . s .     touches at its start, and there are many. If not, the count less
        //  firsts        F . F . F . F . F . F .     ManyRuns is negative, and the shift joins that test to the rest.
        if (((starts ^ aboveStarts) | (starts ^ firsts) | (ulong)((Count(starts) - ManyRuns) >> 8)) == 0)
        {
            RunForest.Inherit(parents, node + 1, aboveNode + 1, Count(starts));
            firsts = 0;
        }

        JoinEach(parents, firsts, others, node, starts, aboveNode, aboveStarts);
    }

    /// <inheritdoc cref="Join"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void JoinEach(
        int* parents, ulong firsts, ulong others, nint node, ulong starts, nint aboveNode, ulong aboveStarts)
    {
        // A run's first contact needs no union: the run is still alone, so it just takes a parent.
        for (; firsts != 0; firsts &= firsts - 1)
        {
            ulong upTo = firsts ^ (firsts - 1);
            parents[node + Count(starts & upTo)] = parents[aboveNode + Count(aboveStarts & upTo)];
        }

        for (; others != 0; others &= others - 1)
        {
            ulong upTo = others ^ (others - 1);
            RunForest.Union(parents, node + Count(starts & upTo), aboveNode + Count(aboveStarts & upTo));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Count(ulong bits) => (nint)ulong.PopCount(bits);
}
