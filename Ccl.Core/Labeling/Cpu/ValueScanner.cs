using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Reads a band of a multi-valued image into edge words, and joins runs of equal value.</summary>
internal static unsafe class ValueScanner<TSimd>
    where TSimd : struct, ISimd
{
    public static void Scan(RunBand band, in LabelRequest request)
    {
        switch (request.Image.ElementSize)
        {
            case 1:
                Scan<byte>(band, request);
                break;
            case 2:
                Scan<ushort>(band, request);
                break;
            default:
                Scan<int>(band, request);
                break;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Scan<T>(RunBand band, in LabelRequest request)
        where T : unmanaged, INumberBase<T>
    {
        int width = request.Width;
        int words = RowBits.WordCount(width);
        bool diagonals = request.Adjacency != Adjacency.Four;
        bool hasBackground = request.Background.HasValue;
        T background = T.CreateTruncating(request.Background ?? 0);
        ulong* startsAbove = band.Lines.Reserve(words);
        T* spare = stackalloc T[ValueWord<TSimd, T>.SpareLength];
        T* spareAbove = stackalloc T[ValueWord<TSimd, T>.SpareLength];

        nint wordCount = 0, node = -1, aboveNode = -1;
        long planted = 0;
        for (int y = band.Top; y < band.Bottom; y++)
        {
            ulong fill = 0;
            for (int index = 0; index < words; index++)
            {
                var word = new ValueWord<TSimd, T>(request.Image.Row(y), index, width, hasBackground, background, spare);
                ulong starts = word.Starts;
                if (starts != 0 || word.Mask != fill)
                {
                    band.ReserveWords(wordCount + 1)[wordCount++] = new EdgeWord
                    {
                        Starts = starts,
                        Upper = word.Mask,
                        Index = index,
                        Y = y,
                    };
                    planted = RunForest.Plant(band.ReserveNodes(node + 65L), planted, node + 65L);
                }

                // Two runs first touch where one of them starts.
                ulong aboveStarts = y == band.Top ? 0 : startsAbove[index];
                if (y != band.Top && (starts | aboveStarts) != 0)
                {
                    T* here = word.Values;
                    T* over = ValueWord<TSimd, T>.Window(request.Image.Row(y - 1), index, width, spareAbove);
                    int* parents = band.Nodes;
                    Join(parents, TSimd.Match(here, over) & (starts | aboveStarts), node, starts, 0, aboveNode, aboveStarts, 0);
                    if (diagonals)
                    {
                        Join(parents, TSimd.Match(here, over - 1) & starts & word.HasLeft, node, starts, 0, aboveNode, aboveStarts, 1);
                        Join(parents, TSimd.Match(here - 1, over) & aboveStarts & word.HasLeft, node, starts, 1, aboveNode, aboveStarts, 0);
                    }
                }

                startsAbove[index] = starts;
                node += BitOperations.PopCount(starts);
                aboveNode += BitOperations.PopCount(aboveStarts);
                fill = (ulong)((long)word.Mask >> 63);
            }
        }

        band.Close(wordCount, (int)node + 1);
    }

    /// <summary>At each contact, joins the two runs that lie so many pixels back from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(
        int* parents, ulong contacts, nint node, ulong starts, int back, nint aboveNode, ulong aboveStarts, int aboveBack)
    {
        for (; contacts != 0; contacts &= contacts - 1)
        {
            ulong upTo = contacts ^ (contacts - 1);
            nint run = node + BitOperations.PopCount(starts & (upTo >> back));
            RunForest.Union(parents, run, aboveNode + BitOperations.PopCount(aboveStarts & (upTo >> aboveBack)));
        }
    }
}
