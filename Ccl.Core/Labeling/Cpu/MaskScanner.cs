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

        Bounds.Assert(cursor.Node + 1 == band.NodeCount);
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Link(in LineChunk chunk, int* parents, int firstRun, int runCount, ref Cursor cursor)
    {
        RunForest.Plant(parents, firstRun, runCount);
        Contacts room;
        var contacts = (ulong*)(((nint)room.Planes + 31) & -32);
        bool isDense = runCount - firstRun > RepeatedLines.RunsPerWord * chunk.Length / 2;
        for (nint block = 0; block < chunk.Length; block += Block)
        {
            ulong visit = FindContacts(chunk, block, contacts);
            if (isDense)
            {
                Join(visit, contacts, chunk.Starts + block, chunk.Pitch, parents, ref cursor, mayRepeat: true);
            }
            else
            {
                Join(visit, contacts, chunk.Starts + block, chunk.Pitch, parents, ref cursor, mayRepeat: false);
            }
        }
    }

    /// <summary>Fills the planes of <see cref="Contacts"/> for a block. Returns the words that have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FindContacts(in LineChunk chunk, nint block, ulong* found)
    {
        nint count = Math.Min(Block, chunk.Length - block);
        ulong* here = chunk.Upper + block, above = chunk.Lower + block - chunk.Pitch;
        ulong* hereStarts = chunk.Starts + block, overStarts = hereStarts - chunk.Pitch;
        ulong idle = 0;
        byte* coming = chunk.Coming;
        for (nint i = (count - 1) & -4; i >= 0; i -= 4)
        {
            if (coming != null)
            {
                Prefetch.Lines(coming + ((block + i) * 64 * TRule.Rows), 4);
                if (TRule.Pairs)
                {
                    Prefetch.Lines(coming + ((block + i + 2) * 128), 4);
                }
            }

            Vector256<ulong> x = Vector256.Load(here + i), q = Vector256.Load(above + i);
            Vector256<ulong> starts = Vector256.Load(hereStarts + i), aboveStarts = Vector256.Load(overStarts + i);
            Vector256<ulong> contacts = x & q, seeds = aboveStarts;

            //  P | Q     With both rows widened one pixel to the right, diagonal neighbours overlap. In pairs,
            //  S | X     runs that began in earlier words may first touch in this one, unless P and S are both set.
            if (TRule.Diagonals)
            {
                Vector256<ulong> s = Vector256.Load(here + i - 1) >> 63, p = Vector256.Load(above + i - 1) >> 63;
                contacts = (x | (x + x) | s) & (q | (q + q) | p);
                seeds = TRule.Pairs ? seeds | Vector256.AndNot(Vector256<ulong>.One, p & s) : seeds;
            }

            Vector256<ulong> firsts = FirstAfter(contacts, starts);

            // Two single rows' runs first touch where one of them starts.
            Vector256<ulong> all = TRule.Pairs ? FirstAfter(contacts, seeds) : contacts & seeds;
            Vector256<ulong> others = (all | firsts) ^ firsts;
            firsts.Store(found + i);
            others.Store(found + Block + i);
            Vector256<ulong> any = TRule.Pairs ? starts | aboveStarts | others : starts | aboveStarts;
            idle = (idle << 4) + Vector256.Equals(any, Vector256<ulong>.Zero).ExtractMostSignificantBits();
        }

        return ~idle & (ulong.MaxValue >> (Block - (int)count));
    }

    /// <summary>As <see cref="RunLinker.FirstAfter"/>, within each word.</summary>
    /// <remarks>No complement: with AVX-512 it is compiled to wait for the last turn of the loop.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> FirstAfter(Vector256<ulong> contacts, Vector256<ulong> starts) =>
        contacts ^ ((contacts - Vector256.AndNot(starts, contacts)) & Vector256.AndNot(contacts, starts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(
        ulong visit, ulong* found, ulong* lineStarts, nint pitch, int* parents, ref Cursor cursor, bool mayRepeat)
    {
        nint node = cursor.Node, aboveNode = cursor.AboveNode;
        for (; visit != 0; visit &= visit - 1)
        {
            nint i = (nint)ulong.TrailingZeroCount(visit);
            ulong starts = lineStarts[i], aboveStarts = lineStarts[i - pitch];
            if (mayRepeat)
            {
                RunLinker.Join(parents, found[i], found[Block + i], node, starts, aboveNode, aboveStarts);
            }
            else
            {
                RunLinker.JoinEach(parents, found[i], found[Block + i], node, starts, aboveNode, aboveStarts);
            }

            node += RunLinker.Count(starts);
            aboveNode += RunLinker.Count(aboveStarts);
        }

        cursor.Node = node;
        cursor.AboveNode = aboveNode;
    }

    /// <summary>Each run's first contact in a block, the others that matter, and room to align them.</summary>
    private struct Contacts
    {
        public fixed ulong Planes[(2 * Block) + 4];
    }

    /// <summary>The last runs begun, in the line and in the one above.</summary>
    private struct Cursor
    {
        public nint Node;
        public nint AboveNode;
    }
}
