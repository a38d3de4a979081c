using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Reads a band of a mask, and joins each run to those that it touches in the line above.</summary>
internal static unsafe class MaskScanner<TSimd, TRule>
    where TSimd : struct, ISimd
    where TRule : struct, ILineRule
{
    private const int Block = 64;

    public static void Scan(RunBand band, in LabelRequest request)
    {
        var reader = new MaskReader<TSimd, TRule>(band, request);
        Cursor cursor = new() { Node = -1, AboveNode = -1 };
        for (int planted = 0; reader.Next(); planted = reader.RunCount)
        {
            Link(reader.Chunk, band.ReserveNodes(reader.RunCount), planted, reader.RunCount, ref cursor);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Link(in LineChunk chunk, int* parents, int firstRun, int runCount, ref Cursor cursor)
    {
        RunForest.Plant(parents, firstRun, runCount);
        ulong* contacts = stackalloc ulong[4 * Block];
        for (nint block = 0; block < chunk.Length; block += Block)
        {
            Join(FindContacts(chunk, block, contacts), contacts, parents, ref cursor);
        }
    }

    /// <summary>
    /// Lists four planes of a block: its starts, the starts above, each run's first contact, and the other contacts that matter.
    /// </summary>
    /// <returns>The words that have any.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FindContacts(in LineChunk chunk, nint block, ulong* found)
    {
        nint count = Math.Min(Block, chunk.Length - block);
        ulong* here = chunk.Upper + block, above = chunk.Lower + block - chunk.Pitch;
        ulong* hereStarts = chunk.Starts + block, overStarts = hereStarts - chunk.Pitch;
        ulong idle = 0;
        for (nint i = 0; i < count; i += Vector256<ulong>.Count)
        {
            Vector256<ulong> x = Vector256.Load(here + i), s = Vector256.Load(here + i - 1) >> 63;
            Vector256<ulong> q = Vector256.Load(above + i), p = Vector256.Load(above + i - 1) >> 63;
            Vector256<ulong> starts = Vector256.Load(hereStarts + i), aboveStarts = Vector256.Load(overStarts + i);

            //  P | Q     With both rows widened one pixel to the right, diagonal neighbours overlap. Two runs that
            //  S | X     began in earlier words may first touch in this one, unless P and S show that they already have.
            Vector256<ulong> contacts = TRule.Diagonals ? (x | (x << 1) | s) & (q | (q << 1) | p) : x & q;
            Vector256<ulong> firsts = FirstAfter(contacts, starts);
            Vector256<ulong> others = Vector256.AndNot(FirstAfter(contacts, aboveStarts | ((p & s) ^ Vector256<ulong>.One)), firsts);
            starts.Store(found + i);
            aboveStarts.Store(found + Block + i);
            firsts.Store(found + (2 * Block) + i);
            others.Store(found + (3 * Block) + i);
            idle |= (ulong)Vector256.Equals(starts | aboveStarts | others, Vector256<ulong>.Zero).ExtractMostSignificantBits() << (int)i;
        }

        return ~idle & (ulong.MaxValue >> (Block - (int)count));
    }

    /// <summary>As <see cref="RunLinker.FirstAfter"/>, within each word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> FirstAfter(Vector256<ulong> contacts, Vector256<ulong> starts) =>
        ((~contacts + Vector256.AndNot(starts, contacts)) | starts) & contacts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(ulong visit, ulong* found, int* parents, ref Cursor cursor)
    {
        nint node = cursor.Node, aboveNode = cursor.AboveNode;
        for (; visit != 0; visit &= visit - 1)
        {
            ulong* word = found + ulong.TrailingZeroCount(visit);
            ulong starts = word[0], aboveStarts = word[Block];
            RunLinker.Join(parents, word[2 * Block], word[3 * Block], node, starts, aboveNode, aboveStarts);
            node += RunLinker.Count(starts);
            aboveNode += RunLinker.Count(aboveStarts);
        }

        cursor.Node = node;
        cursor.AboveNode = aboveNode;
    }

    /// <summary>The last runs begun, in the line and in the one above.</summary>
    private struct Cursor
    {
        public nint Node;
        public nint AboveNode;
    }
}
