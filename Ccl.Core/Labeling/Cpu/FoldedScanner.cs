using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>
/// Reads a narrow mask as one long string of bits, laid out by <see cref="Fold"/>, and joins its runs.
/// </summary>
internal static unsafe class FoldedScanner<TRule>
    where TRule : struct, ILineRule
{
    private const int SmallestPage = 4096;

    [MethodImpl(Compile.HotLoop)]
    public static void Scan(RunBand band, in LabelRequest request)
    {
        var fold = new Fold(request.Width);
        int pitch = fold.Pitch;
        int wordRows = fold.LinesPerWord * TRule.Rows;
        nint wordCount = ((request.Height - 1) / wordRows) + 1;
        EdgeWord* word = band.ReserveWords(wordCount);
        nint node = -1, aboveNode = -1;
        ulong lastStarts = 0, lastBottom = 0;
        long planted = 0;
        Vector128<byte> gather = Gather(request, pitch);
        for (long y = 0; y < request.Height; y += wordRows, word++)
        {
            ulong upper = Pack(request, y, pitch, gather);
            ulong bottom = TRule.Pairs ? Pack(request, y + 1, pitch, gather) : upper;
            ulong starts = (upper | bottom) & ~((upper | bottom) << 1);
            *word = new EdgeWord { Starts = starts, Upper = upper, Lower = bottom, Y = (int)y };

            int* parents = band.ReserveNodes(node + 33L);
            planted = RunForest.Plant(parents, planted, node + 33L);
            ulong aboveStarts = (starts << pitch) | (lastStarts >> -pitch);
            ulong contacts =
                RunLinker.Reach<TRule>(upper) & RunLinker.Reach<TRule>((bottom << pitch) | (lastBottom >> -pitch));
            Join(parents, contacts, node, starts, aboveNode, aboveStarts);
            node += RunLinker.Count(starts);
            aboveNode += RunLinker.Count(aboveStarts);
            lastStarts = starts;
            lastBottom = bottom;
        }

        Bounds.Assert(word == band.Words + wordCount);
        band.Close(wordCount, (int)node + 1);
    }

    /// <summary>A run's parent may be in this very word, so the first contacts all come before the unions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(int* parents, ulong contacts, nint node, ulong starts, nint aboveNode, ulong aboveStarts)
    {
        ulong waiting = 0, aboveWaiting = 0;
        ulong firsts = RunLinker.FirstAfter(contacts, starts, ref waiting);
        ulong others = RunLinker.FirstAfter(contacts, aboveStarts, ref aboveWaiting) & ~firsts;
        RunLinker.JoinEach(parents, firsts, others, node, starts, aboveNode, aboveStarts);
    }

    /// <summary>
    /// Where rows lie so close that one vector holds 16 bits' worth, the byte that each bit comes from. Otherwise
    /// zeros.
    /// </summary>
    private static Vector128<byte> Gather(in LabelRequest request, int pitch)
    {
        const byte Blank = 0x80;
        nint step = request.Image.Stride * TRule.Rows;
        Span<byte> sources = stackalloc byte[16];
        for (int bit = 0; bit < 16; bit++)
        {
            sources[bit] = bit % pitch < request.Width ? (byte)((bit / pitch * step) + (bit % pitch)) : Blank;
        }

        return (((16 / pitch) - 1) * step) + request.Width <= 16 ? Vector128.Create<byte>(sources) : default;
    }

    /// <summary>Which of the gathered pixels are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pack16(byte* rows, Vector128<byte> gather) =>
        Simd128.Shuffle(Vector128.Equals(Vector128.Load(rows), default), gather).ExtractMostSignificantBits();

    /// <summary>A word of every row, or every other, from <paramref name="y"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pack(in LabelRequest request, long y, int pitch, Vector128<byte> gather)
    {
        int width = request.Width;
        ulong inside = (1UL << width) - 1;
        ulong flip = request.Inverted ? inside : 0;
        nint step = request.Image.Stride * TRule.Rows;
        byte* row = request.Image.Row((nint)y);
        ulong bits = 0;

        // With enough rows still to come, a whole vector from any of these rows lies inside the image, and so does
        // every page that it touches, as long as no whole page fits between two rows. In a bottom-up image
        // the rows to come lie before this one.
        if (!request.IsPacked && request.Image.Stride is > 0 and < SmallestPage
            && y + (32 * TRule.Rows) + Vector128<byte>.Count < request.Height)
        {
            if (gather != default)
            {
                nint next = step << (4 - int.Log2(pitch));
                bits = Pack16(row, gather) | (Pack16(row + next, gather) << 16)
                    | (Pack16(row + (2 * next), gather) << 32) | (Pack16(row + (3 * next), gather) << 48);
                return request.Inverted
                    ? bits
                    : bits ^ ((~gather.ExtractMostSignificantBits() & 0xFFFF) * 0x0001000100010001UL);
            }

            flip ^= inside;
            for (int at = 0; at < 64; at += pitch, row += step)
            {
                bits |= ((Vector128.Equals(Vector128.Load(row), Vector128<byte>.Zero).ExtractMostSignificantBits()
                    & inside) ^ flip) << at;
            }

            return bits;
        }

        for (int at = 0; at < 64 && y < request.Height; at += pitch, row += step, y += TRule.Rows)
        {
            bits |= (((request.IsPacked ? *(ulong*)row : RowBits.PackNarrow(row, width)) & inside) ^ flip) << at;
        }

        return bits;
    }
}
