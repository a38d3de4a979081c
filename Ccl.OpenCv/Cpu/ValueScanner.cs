using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Cpu;

/// <summary>Reads a stripe of a multi-valued image into edge words, and joins runs of equal value.</summary>
internal static unsafe class ValueScanner<TSimd>
    where TSimd : struct, ISimd
{
    public static void Scan(Stripe stripe, in LabelRequest request)
    {
        switch (request.Image.ElementSize)
        {
            case 1:
                Scan<byte>(stripe, request);
                break;
            case 2:
                Scan<ushort>(stripe, request);
                break;
            default:
                Scan<int>(stripe, request);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scan<T>(Stripe stripe, in LabelRequest request)
        where T : unmanaged, INumberBase<T>
    {
        int width = request.Width, words = RowBits.WordCount(width);
        bool diagonals = request.Adjacency != Adjacency.Four, hasBackground = request.Background.HasValue;
        T background = T.CreateTruncating(request.Background ?? 0);
        ulong* startsAbove = stripe.LineBits.Reserve(words);
        T* spare = stackalloc T[2 * 65];

        nint wordCount = 0, node = -1, aboveNode = -1;
        long planted = 0;
        for (int y = stripe.Top; y < stripe.Bottom; y++)
        {
            stripe.LastLine = (wordCount, (int)node + 1);
            ulong fill = 0;
            for (int index = 0; index < words; index++)
            {
                int length = Math.Min(64, width - (index * 64));
                ulong inside = ulong.MaxValue >> (64 - length), hasLeft = index == 0 ? inside & ~1UL : inside;
                T* here = Window((T*)request.Image.Row(y), index, length, spare);
                ulong mask = hasBackground ? ~TSimd.Match(here, background) & inside : inside;
                ulong continues = TSimd.Match(here, here - 1) & hasLeft, starts = mask & ~continues;
                if (starts != 0 || mask != fill)
                {
                    stripe.ReserveWords(wordCount + 1)[wordCount++] = new EdgeWord { Starts = starts, Upper = mask, Index = index, Y = y };
                    planted = RunForest.Plant(stripe.ReserveNodes(node + 65L), planted, node + 65L);
                }

                // Two runs first touch where one of them starts.
                ulong aboveStarts = y == stripe.Top ? 0 : startsAbove[index];
                if (y != stripe.Top && (starts | aboveStarts) != 0)
                {
                    T* over = Window((T*)request.Image.Row(y - 1), index, length, spare + 65);
                    Join(stripe.Nodes, TSimd.Match(here, over) & (starts | aboveStarts), node, starts, 0, aboveNode, aboveStarts, 0);
                    if (diagonals)
                    {
                        Join(stripe.Nodes, TSimd.Match(here, over - 1) & starts & hasLeft, node, starts, 0, aboveNode, aboveStarts, 1);
                        Join(stripe.Nodes, TSimd.Match(here - 1, over) & aboveStarts & hasLeft, node, starts, 1, aboveNode, aboveStarts, 0);
                    }
                }

                startsAbove[index] = starts;
                node += BitOperations.PopCount(starts);
                aboveNode += BitOperations.PopCount(aboveStarts);
                fill = (ulong)((long)mask >> 63);
            }
        }

        stripe.ReserveWords(wordCount)[wordCount].Y = -1;
        stripe.NodeCount = (int)node + 1;
        stripe.ReserveNodes(stripe.NodeCount);
    }

    /// <summary>At each contact, joins the runs that lie <paramref name="back"/> and <paramref name="aboveBack"/> pixels to its left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(int* parents, ulong contacts, nint node, ulong starts, int back, nint aboveNode, ulong aboveStarts, int aboveBack)
    {
        for (; contacts != 0; contacts &= contacts - 1)
        {
            ulong upTo = contacts ^ (contacts - 1);
            RunForest.Union(parents, node + BitOperations.PopCount(starts & (upTo >> back)), aboveNode + BitOperations.PopCount(aboveStarts & (upTo >> aboveBack)));
        }
    }

    /// <summary>A word's elements, readable from -1 to 63: a copy where that would leave the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Window<T>(T* row, nint index, int length, T* spare)
        where T : unmanaged
    {
        T* elements = row + (index * 64);
        if (index != 0 && length == 64)
        {
            return elements;
        }

        int before = index == 0 ? 0 : 1;
        new ReadOnlySpan<T>(elements - before, length + before).CopyTo(new Span<T>(spare + 1 - before, 64 + before));
        return spare + 1;
    }
}
