using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Simd;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Cpu;

/// <summary>Reads a stripe of a binary mask into edge words, and joins each run to those that it touches in the line above.</summary>
internal static unsafe class MaskScanner<TSimd>
    where TSimd : struct, ISimd
{
    private const int ManyRuns = 6;

    private interface IRule
    {
        static abstract bool Diagonals { get; }

        static abstract bool Pairs { get; }
    }

    /// <summary>Scans the pixels that are not zero or, if <paramref name="inverted"/>, those that are.</summary>
    public static void Scan(Stripe stripe, in LabelRequest request, bool inverted)
    {
        ulong flip = inverted ? ulong.MaxValue : 0;
        switch (request.Adjacency)
        {
            case Adjacency.Four:
                Scan<FourRule>(stripe, request.Image, request.Width, flip);
                break;
            case Adjacency.Eight:
                Scan<EightRule>(stripe, request.Image, request.Width, flip);
                break;
            default:
                Scan<PairRule>(stripe, request.Image, request.Width, flip);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scan<TRule>(Stripe stripe, Plane image, int width, ulong flip)
        where TRule : struct, IRule
    {
        // A line is its activity bits, then a Column for each word with a blank one before the first.
        nint words = RowBits.WordCount(width), chunks = (words + 63) / 64;
        nint lineSize = chunks + ((words + 1) * Column.Fields);
        ulong* memory = stripe.LineBits.Reserve(2L * lineSize);
        new Span<ulong>(memory, (int)(2 * lineSize)).Clear();
        ulong* line = memory + chunks, above = line + lineSize;

        nint wordCount = 0, ahead = Prefetch.Distance(image.Stride, width);
        long planted = 0;
        int nodeCount = 0, aboveFirstNode = 0;
        for (long y = stripe.Top, bottom = stripe.Bottom; y < bottom; y += TRule.Pairs ? 2 : 1)
        {
            byte* upperRow = image.Row((nint)y);

            // An odd last row stands in for its own missing partner, which is never read back.
            byte* lowerRow = y + 1 < bottom ? upperRow + image.Stride : upperRow;
            nint active = Pack<TRule>(upperRow, lowerRow, ahead, width, flip, line - chunks, (Column*)line + 1);

            EdgeWord* edges = stripe.ReserveWords(wordCount + active) + wordCount;
            int* parents = stripe.ReserveNodes(nodeCount + (32L * active));
            planted = RunForest.Plant(parents, planted, nodeCount + (32L * active));
            stripe.LastLine = (wordCount, nodeCount);

            int firstNode = nodeCount;
            if (active != 0)
            {
                nodeCount = Link<TRule>(line, above, chunks, parents, edges, (int)y, firstNode, aboveFirstNode);
                wordCount += active;
            }

            aboveFirstNode = firstNode;
            ulong* spare = above;
            above = line;
            line = spare;
        }

        stripe.Words[wordCount].Y = -1;
        stripe.NodeCount = nodeCount;
    }

    /// <summary>Packs a line and marks the words that differ from the pixel before them. Returns how many do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static nint Pack<TRule>(byte* upperRow, byte* lowerRow, nint ahead, int width, ulong flip, ulong* activity, Column* columns)
        where TRule : struct, IRule
    {
        nint whole = width / 64, active = 0;
        ulong upperFill = 0, lowerFill = 0, marks = 0, keep = ~flip;
        nint i = 0;
        for (nint chunkEnd = 64; ; chunkEnd += 64)
        {
            for (nint end = Math.Min(whole, chunkEnd); i < end; i++)
            {
                Prefetch.Line(upperRow + ahead + (i * 64));
                ulong upper = TSimd.Match(upperRow + (i * 64), (byte)0) ^ keep;
                ulong change = upper ^ upperFill;
                columns[i].Upper = upper;
                upperFill = (ulong)((long)upper >> 63);
                if (TRule.Pairs)
                {
                    Prefetch.Line(lowerRow + ahead + (i * 64));
                    ulong lower = TSimd.Match(lowerRow + (i * 64), (byte)0) ^ keep;
                    change |= lower ^ lowerFill;
                    columns[i].Lower = lower;
                    lowerFill = (ulong)((long)lower >> 63);
                }

                marks |= (ulong)(change != 0 ? 1u : 0u) << (int)i;
            }

            if (i < chunkEnd)
            {
                break;
            }

            active += BitOperations.PopCount(marks);
            *activity++ = marks;
            marks = 0;
        }

        if (width % 64 != 0)
        {
            ulong upper = columns[i].Upper = RowBits.PackTail<TSimd>(upperRow, width, flip);
            ulong lower = columns[i].Lower = TRule.Pairs ? RowBits.PackTail<TSimd>(lowerRow, width, flip) : 0;
            marks |= (ulong)(((upper ^ upperFill) | (lower ^ lowerFill)) != 0 ? 1u : 0u) << (int)i;
        }

        if (width % (64 * 64) != 0)
        {
            *activity = marks;
        }

        return active + BitOperations.PopCount(marks);
    }

    /// <summary>Stores a line's edge words and joins its runs to the line above. Returns the new node count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Link<TRule>(ulong* line, ulong* above, nint chunks, int* parents, EdgeWord* edges, int y, int firstNode, int aboveFirstNode)
        where TRule : struct, IRule
    {
        // The last run begun so far in each line; a count of start bits gives any other, with no search.
        nint node = firstNode - 1, aboveNode = aboveFirstNode - 1;
        ulong waiting = 0, aboveWaiting = 0;
        for (nint chunk = 0; chunk < chunks; chunk++)
        {
            ulong marks = line[chunk - chunks];
            for (ulong visit = marks | above[chunk - chunks]; visit != 0; visit &= visit - 1)
            {
                int bit = BitOperations.TrailingZeroCount(visit);
                nint index = (chunk * 64) + bit;
                Column* here = (Column*)line + 1 + index, over = (Column*)above + 1 + index;
                ulong starts = Starts<TRule>(here), aboveStarts = Starts<TRule>(over);

                edges->Starts = starts;
                edges->Upper = here->Upper;
                if (TRule.Pairs)
                {
                    edges->Lower = here->Lower;
                }

                edges->Index = (int)index;
                edges->Y = y;
                edges += (marks >> bit) & 1;

                ulong contacts = Reach<TRule>(here->Upper, here[-1].Upper)
                    & (TRule.Pairs ? Reach<TRule>(over->Lower, over[-1].Lower) : Reach<TRule>(over->Upper, over[-1].Upper));
                ulong firsts = FirstAfter(contacts, starts, ref waiting);
                ulong others = FirstAfter(contacts, aboveStarts, ref aboveWaiting) & ~firsts;

                // Many runs that each carry straight on from the line above, as in a barcode.
                if (((starts ^ aboveStarts) | (starts ^ firsts) | (ulong)((Count(starts) - ManyRuns) >> 8)) == 0)
                {
                    RunForest.Inherit(parents, node + 1, aboveNode + 1, Count(starts));
                    firsts = 0;
                }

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

                node += Count(starts);
                aboveNode += Count(aboveStarts);
            }
        }

        return (int)node + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Count(ulong bits) => (nint)ulong.PopCount(bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Starts<TRule>(Column* column)
        where TRule : struct, IRule
    {
        ulong bits = TRule.Pairs ? column->Upper | column->Lower : column->Upper;
        ulong before = TRule.Pairs ? column[-1].Upper | column[-1].Lower : column[-1].Upper;
        return bits & ~((bits << 1) | (before >> 63));
    }

    /// <summary>With both rows widened one pixel to the right, diagonal neighbours overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reach<TRule>(ulong bits, ulong before)
        where TRule : struct, IRule => TRule.Diagonals ? bits | (bits << 1) | (before >> 63) : bits;

    /// <summary>The first contact at or after each start: an addition carries each start along to it, into the next word if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FirstAfter(ulong contacts, ulong starts, ref ulong carry)
    {
        ulong gaps = ~contacts, seeds = starts & gaps;
        ulong sum = gaps + seeds + carry;
        carry = (seeds | (gaps & ~sum)) >> 63;
        return (sum | starts) & contacts;
    }

    private struct Column
    {
        public const int Fields = 2;

        public ulong Upper;
        public ulong Lower;
    }

    private readonly struct FourRule : IRule
    {
        public static bool Diagonals => false;

        public static bool Pairs => false;
    }

    private readonly struct EightRule : IRule
    {
        public static bool Diagonals => true;

        public static bool Pairs => false;
    }

    // Under 8-connectivity a run of two ORed rows is connected, and such runs come in OpenCV's block order.
    private readonly struct PairRule : IRule
    {
        public static bool Diagonals => true;

        public static bool Pairs => true;
    }
}
