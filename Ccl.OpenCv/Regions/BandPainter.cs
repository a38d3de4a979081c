using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Regions;

/// <summary>Writes a band's pixels, each once, at a cost that does not depend on how many runs a word holds.</summary>
internal static unsafe class BandPainter<TWriter>
    where TWriter : struct, IPixelWriter
{
    // Asking for the output this far ahead is faster than streaming stores, from 2 to 164 megapixels.
    private const int PrefetchBytes = 4096;

    [MethodImpl(Compile.HotLoop)]
    public static void PaintRows(RunBand band, Plane output, int width, bool pairs)
    {
        int* spare = stackalloc int[2 * 64];
        nint wordSize = 64 * TWriter.PixelSize, whole = width / 64;
        int tailSize = width % 64 * TWriter.PixelSize;
        EdgeWord* line = band.Words;
        int* lineLabels = band.Nodes - 1;
        for (int y = band.Top, bottom = band.Bottom; y < bottom; y++)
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
                    PrefetchWord(next);
                    TWriter.Fill(next, fill);
                }

                ulong mask = (&word->Upper)[rowInLine];
                PrefetchWord(next);
                TWriter.Expand(next, labels, word->Starts, mask, spare);
                next += wordSize;
                labels += ulong.PopCount(word->Starts);
                fill = (TWriter.ReadsLabels ? *labels : -1) & (int)((long)mask >> 63);
            }

            for (byte* until = row + (whole * wordSize); next < until; next += wordSize)
            {
                PrefetchWord(next);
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

    [MethodImpl(Compile.HotLoop)]
    public static void PaintFolded(RunBand band, Plane output, int width, bool pairs)
    {
        int* spare = stackalloc int[2 * 64];
        byte* pixels = (byte*)(spare + 64);
        int lineRows = pairs ? 2 : 1;
        nint rowSize = width * TWriter.PixelSize;
        nint pitch = new Fold(width).Pitch * TWriter.PixelSize;
        nint step = output.Stride * lineRows;
        int* labels = band.Nodes - 1;
        for (EdgeWord* word = band.Words; word->Y >= 0; word++)
        {
            for (int row = 0; row < lineRows; row++)
            {
                TWriter.Expand(pixels, labels, word->Starts, (&word->Upper)[row], spare);
                nint linesLeft = (nint)(((long)band.Bottom - word->Y - row + lineRows - 1) >> (lineRows - 1));
                byte* end = pixels + Math.Min(64 * TWriter.PixelSize, Math.Min(linesLeft, 64) * pitch);
                for (byte* from = pixels, to = output.Row(word->Y + row); from < end; from += pitch, to += step)
                {
                    ShortCopy.Bytes(from, to, rowSize);
                }
            }

            labels += ulong.PopCount(word->Starts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchWord(byte* word)
    {
        for (int line = 0; line < TWriter.PixelSize; line++)
        {
            Prefetch.Line(word + PrefetchBytes + (64 * line));
        }
    }
}
