using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Cpu;

/// <summary>Writes a stripe's pixels, each once, at a cost that does not depend on how many runs a word holds.</summary>
internal static unsafe class StripePainter<TSimd>
    where TSimd : struct, ISimd
{
    // Asking for the output this far ahead is faster than streaming stores, from 2 to 164 megapixels.
    private const int PrefetchBytes = 4096;

    public static void Paint(Stripe stripe, in LabelRequest request, in LabelTargets targets)
    {
        bool pairs = request.Adjacency == Adjacency.EightByBlocks;
        Plane labels = targets.Labels;
        if (labels.ElementSize == sizeof(ushort))
        {
            Paint<UInt16Writer<TSimd>>(stripe, labels, request.Width, pairs);
        }
        else if (labels.IsPresent)
        {
            Paint<Int32Writer<TSimd>>(stripe, labels, request.Width, pairs);
        }

        if (targets.Mask.IsPresent)
        {
            Paint<MaskWriter<TSimd>>(stripe, targets.Mask, request.Width, pairs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Paint<TWriter>(Stripe stripe, Plane output, int width, bool pairs)
        where TWriter : struct, IPixelWriter
    {
        int* spare = stackalloc int[2 * 64];
        nint wordSize = 64 * TWriter.PixelSize, whole = width / 64;
        int tailSize = width % 64 * TWriter.PixelSize;
        EdgeWord* line = stripe.Words;
        int* lineLabels = stripe.Nodes - 1;
        for (int y = stripe.Top, bottom = stripe.Bottom; y < bottom; y++)
        {
            int lineY = pairs ? y & ~1 : y;
            nint rowInLine = y - lineY;
            byte* row = output.Row(y), next = row;
            EdgeWord* word = line;
            int* labels = lineLabels;
            int fill = 0;
            for (; word->Y == lineY && word->Index < whole; word++)
            {
                for (byte* until = row + (word->Index * wordSize); next < until; next += wordSize)
                {
                    PrefetchWord<TWriter>(next);
                    TWriter.Fill(next, fill);
                }

                ulong mask = (&word->Upper)[rowInLine];
                PrefetchWord<TWriter>(next);
                TWriter.Expand(next, labels, word->Starts, mask, spare);
                next += wordSize;
                labels += ulong.PopCount(word->Starts);
                fill = *labels & (int)((long)mask >> 63);
            }

            for (byte* until = row + (whole * wordSize); next < until; next += wordSize)
            {
                PrefetchWord<TWriter>(next);
                TWriter.Fill(next, fill);
            }

            if (word->Y == lineY)
            {
                TWriter.Expand((byte*)(spare + 64), labels, word->Starts, (&word->Upper)[rowInLine], spare);
                Unsafe.CopyBlockUnaligned(next, spare + 64, (uint)tailSize);
                labels += ulong.PopCount(word->Starts);
                word++;
            }
            else if (tailSize != 0)
            {
                Unsafe.InitBlockUnaligned(next, 0, (uint)tailSize);
            }

            if (!pairs || rowInLine == 1)
            {
                line = word;
                lineLabels = labels;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchWord<TWriter>(byte* word)
        where TWriter : struct, IPixelWriter
    {
        for (int line = 0; line < TWriter.PixelSize; line++)
        {
            Prefetch.Line(word + PrefetchBytes + (64 * line));
        }
    }
}
