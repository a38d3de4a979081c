using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ccl.Core.Runs;

/// <summary>
/// Turns one row of an edge word into the columns where its runs start and end, each added to an origin. A few more
/// than there are get written, to save a branch on each.
/// </summary>
internal static unsafe class RunDecoder
{
    /// <summary>The most items that are written past the last.</summary>
    public const int Overshoot = 4;

    //  upper          # # . . # . . . # #
    //  lower          . # # # # . . . . #     A row's run lies inside one of its line's, whose node is found
    //  lineStarts     s . . . . . . . s .     by counting the line's starts up to the row's own.
    //  upper's runs   0 . . . 0 . . . 1 .
    /// <summary>Decodes a row of a mask. It lists components only for a pair: a single row has its nodes.</summary>
    /// <param name="bits">The row's pixels.</param>
    /// <param name="carry">The pixel before them.</param>
    /// <param name="lineStarts">Where the line's runs start.</param>
    /// <param name="lastNode">The node of the last run that began before this word.</param>
    /// <param name="origin">What the word's first column is written as.</param>
    /// <param name="edges">The next free edge.</param>
    /// <param name="components">The next free component.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void DecodeMask<TRule, TEdge>(
        ulong bits, ulong carry, ulong lineStarts, int* lastNode, TEdge origin, ref TEdge* edges, ref int* components)
        where TRule : struct, ILineRule
        where TEdge : unmanaged, IBinaryInteger<TEdge>
    {
        ulong changes = bits ^ ((bits << 1) | carry), starts = changes & bits;
        TEdge* edge = edges;
        int* component = components;
        edges += ulong.PopCount(changes);
        components += TRule.Pairs ? ulong.PopCount(starts) : 0;
        do
        {
            edge[0] = TakeFirst(ref changes, origin);
            edge[1] = TakeFirst(ref changes, origin);
            edge[2] = TakeFirst(ref changes, origin);
            edge[3] = TakeFirst(ref changes, origin);
            edge += 4;
            if (TRule.Pairs)
            {
                component[0] = lastNode[ulong.PopCount(lineStarts & (starts ^ (starts - 1)))];
                starts &= starts - 1;
                component[1] = lastNode[ulong.PopCount(lineStarts & (starts ^ (starts - 1)))];
                starts &= starts - 1;
                component += 2;
            }
        }
        while (changes != 0);
    }

    /// <summary>Where runs of different values abut, one column is both an end and a start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void DecodeValues<TEdge>(EdgeWord* word, ulong carry, TEdge origin, ref TEdge* edges)
        where TEdge : unmanaged, IBinaryInteger<TEdge>
    {
        ulong bits = word->Upper, left = (bits << 1) | carry, abutting = word->Starts & left;
        for (ulong changes = (bits ^ left) | abutting; changes != 0;)
        {
            ulong isTwice = (abutting >> BitOperations.TrailingZeroCount(changes)) & 1;
            edges[0] = edges[1] = TakeFirst(ref changes, origin);
            edges += 1 + isTwice;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TEdge TakeFirst<TEdge>(ref ulong bits, TEdge origin)
        where TEdge : unmanaged, IBinaryInteger<TEdge>
    {
        ulong column = ulong.TrailingZeroCount(bits);
        bits &= bits - 1;
        return origin + TEdge.CreateTruncating(column);
    }
}
