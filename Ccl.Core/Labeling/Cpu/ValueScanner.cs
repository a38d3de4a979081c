using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Reads a band of a multi-valued image, and joins runs of equal value.</summary>
internal static unsafe class ValueScanner<TSimd>
    where TSimd : struct, ISimd
{
    // Rows are compared again while they are still in the cache.
    private const int ChunkBytes = 16 << 10;

    public static void Scan(RunBand band, in LabelRequest request)
    {
        Plane image = request.Image;
        int chunkRows = (int)Math.Max(1, ChunkBytes / ((long)request.Width * image.ElementSize));
        Cursor cursor = new() { Node = -1, AboveNode = -1 };
        band.Open();
        for (int top = band.Top, rows; top < band.Bottom; top += rows)
        {
            rows = Math.Min(chunkRows, band.Bottom - top);
            var chunk = new Plane(image.Row(top), image.Stride, image.ElementSize);
            ValueReader<TSimd>.Append(band, chunk, request.Width, top, rows, request.Background);
            band.Close(band.WordCount, band.NodeCount);
            switch (image.ElementSize)
            {
                case sizeof(byte):
                    Link<byte>(band, request, top, top + rows, ref cursor);
                    break;
                case sizeof(ushort):
                    Link<ushort>(band, request, top, top + rows, ref cursor);
                    break;
                default:
                    Link<int>(band, request, top, top + rows, ref cursor);
                    break;
            }
        }
    }

    /// <summary>Walks each row's edge words beside those of the row above, since runs first touch at a start.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void Link<T>(RunBand band, in LabelRequest request, int top, int bottom, ref Cursor cursor)
        where T : unmanaged, INumberBase<T>
    {
        int* parents = band.Nodes;
        nint width = request.Width, node = cursor.Node, aboveNode = cursor.AboveNode;
        RunForest.Plant(parents, node + 1, band.NodeCount);
        bool diagonals = request.Adjacency != Adjacency.Four;
        EdgeWord* word = band.Words + cursor.Word, above = band.Words + cursor.AboveWord;
        for (int y = top; y < bottom; y++)
        {
            T* row = (T*)request.Image.Row(y), over = (T*)request.Image.Row(y - 1);
            EdgeWord* aboveEnd = word;
            ulong fill = 0, aboveFill = 0;
            while (word->Y == y || above < aboveEnd)
            {
                int here = word->Y == y ? word->Index : int.MaxValue;
                int there = above < aboveEnd ? above->Index : int.MaxValue;
                ulong starts = 0, bits = fill, aboveStarts = 0, aboveBits = aboveFill;
                if (here <= there)
                {
                    (starts, bits) = (word->Starts, word->Upper);
                    word++;
                }

                if (there <= here)
                {
                    (aboveStarts, aboveBits) = (above->Starts, above->Upper);
                    above++;
                }

                // The pixels may have changed since they were read, so only the stored bits say where a run is.
                nint x = (nint)Math.Min(here, there) * 64;
                ulong upright = (starts | aboveStarts) & bits & aboveBits;
                if (upright != 0)
                {
                    upright &= RowMatch<TSimd, T>.Equal(row, over, x, width);
                    ulong waiting = 0, firsts = RunLinker.FirstAfter(upright, starts, ref waiting);
                    RunLinker.Join(parents, firsts, upright & ~firsts, node, starts, aboveNode, aboveStarts);
                }

                // A diagonal is a new contact only where the other row's run has just ended.
                ulong upLeft = starts & ((aboveBits << 1) - aboveFill) & (aboveStarts | ~aboveBits);
                ulong upRight = aboveStarts & ((bits << 1) - fill) & (starts | ~bits);
                if (diagonals && (upLeft | upRight) != 0)
                {
                    upLeft &= RowMatch<TSimd, T>.EqualToLeft(row, over, x, width);
                    upRight &= RowMatch<TSimd, T>.EqualToLeft(over, row, x, width);
                    Join(parents, upLeft, node, starts, 0, aboveNode, aboveStarts, 1);
                    Join(parents, upRight, node, starts, 1, aboveNode, aboveStarts, 0);
                }

                node += RunLinker.Count(starts);
                aboveNode += RunLinker.Count(aboveStarts);
                fill = (ulong)((long)bits >> 63);
                aboveFill = (ulong)((long)aboveBits >> 63);
            }
        }

        Bounds.Assert(word == band.Words + band.WordCount && node + 1 == band.NodeCount);
        cursor = new Cursor
        {
            Word = (nint)(word - band.Words),
            AboveWord = (nint)(above - band.Words),
            Node = node,
            AboveNode = aboveNode,
        };
    }

    /// <summary>At each contact, joins the two runs that lie so many pixels back from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(
        int* parents, ulong contacts, nint node, ulong starts, int back, nint above, ulong aboveStarts, int aboveBack)
    {
        for (; contacts != 0; contacts &= contacts - 1)
        {
            ulong upTo = contacts ^ (contacts - 1);
            nint run = node + RunLinker.Count(starts & (upTo >> back));
            RunForest.Union(parents, run, above + RunLinker.Count(aboveStarts & (upTo >> aboveBack)));
        }
    }

    /// <summary>The next words to read and the last runs begun, in the line and in the one above.</summary>
    private struct Cursor
    {
        public nint Word;
        public nint AboveWord;
        public nint Node;
        public nint AboveNode;
    }
}
