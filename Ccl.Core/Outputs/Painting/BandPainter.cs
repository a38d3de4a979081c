using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Writes a band's pixels, each once, at a cost that does not depend on how many runs a word holds.</summary>
internal static unsafe class BandPainter<TWriter, TRule>
    where TWriter : struct, IPixelWriter
    where TRule : struct, ILineRule
{
    private const int PrefetchBytes = 4096;

    private static int WordSize => 64 * TWriter.PixelSize;

    /// <summary>A pair's rows are painted together. The lower goes first, so an odd last row can be both.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Paint(RunBand band, Plane output, int width)
    {
        WordOfLabels room;
        int* spare = (int*)&room, labels = band.Nodes - 1;
        uint whole = (uint)width / 64;
        nint ahead = TRule.Pairs ? Prefetch.Distance(output.Stride, (long)width * TWriter.PixelSize) : PrefetchBytes;
        EdgeWord* word = band.Words;
        byte* row = output.Row(band.Top);
        for (long y = band.Top, bottom = band.Bottom; y < bottom; y += TRule.Rows, row += TRule.Rows * output.Stride)
        {
            nint toLower = TRule.Pairs && y + 1 < bottom ? output.Stride : 0;
            byte* next = row;
            int fill = 0, lowerFill = 0;
            ulong tailPlace = ((ulong)y << 32) + whole;
            for (; word->Place < tailPlace; word++, next += WordSize)
            {
                next = Fill(next, row + ((nint)(uint)word->Index * WordSize), toLower, ahead, fill, lowerFill);
                PrefetchWord(next + ahead, toLower);

                ulong starts = word->Starts, upper = word->Upper, lower = TRule.Pairs ? word->Lower : 0;
                ulong count = ulong.PopCount(starts), carried = (upper | lower) & ~starts & 1;
                int* last = labels + count;
                if (!TWriter.ReadsLabels || AreAlike(last, count + carried))
                {
                    if (TRule.Pairs)
                    {
                        TWriter.Spread(next + toLower, last, &word->Lower, spare);
                    }

                    TWriter.Spread(next, last, &word->Upper, spare);
                }
                else if (TRule.Pairs)
                {
                    TWriter.ExpandPair(next, next + toLower, labels, starts, &word->Upper, spare);
                }
                else
                {
                    TWriter.Expand(next, labels, starts, &word->Upper, spare);
                }

                labels = last;
                fill = (TWriter.ReadsLabels ? *last : -1) & (int)((long)upper >> 63);
                lowerFill = (TWriter.ReadsLabels ? *last : -1) & (int)((long)lower >> 63);
            }

            next = Fill(next, row + ((nint)whole * WordSize), toLower, ahead, fill, lowerFill);
            if (width % 64 != 0)
            {
                // A last word that is not stored is blank, since a run that reached it would end in it.
                ulong isStored = word->Place == tailPlace ? ulong.MaxValue : 0, starts = word->Starts & isStored;
                for (nint i = TRule.Rows - 1; i >= 0; i--)
                {
                    ulong mask = (&word->Upper)[i] & isStored;
                    TWriter.ExpandPart(next + (i * toLower), labels, starts, mask, width & 63, spare);
                }

                labels += ulong.PopCount(starts);
                word += isStored & 1;
            }
        }

        Bounds.Assert(word == band.Words + band.WordCount && labels + 1 == band.Nodes + band.NodeCount);
    }

    /// <summary>Whether so many runs, ending with this one, have one label. Most words hold one component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreAlike(int* last, ulong count)
    {
        uint alike = Vector256.Equals(Vector256.Load(last - 7), Vector256.Create(*last)).ExtractMostSignificantBits();
        return uint.LeadingZeroCount(~(alike << 24)) >= (uint)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* Fill(byte* next, byte* until, nint toLower, nint ahead, int label, int lowerLabel)
    {
        for (; next < until; next += WordSize)
        {
            PrefetchWord(next + ahead, toLower);
            if (TRule.Pairs)
            {
                TWriter.Fill(next + toLower, lowerLabel);
            }

            TWriter.Fill(next, label);
        }

        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchWord(byte* word, nint toLower)
    {
        if (!TWriter.Streams)
        {
            Prefetch.Lines(word, TWriter.PixelSize);
            if (TRule.Pairs)
            {
                Prefetch.Lines(word + toLower, TWriter.PixelSize);
            }
        }
    }
}
