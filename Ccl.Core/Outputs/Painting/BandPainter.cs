using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Writes a band's pixels, each once, at a cost that does not depend on how many runs a word holds.</summary>
internal static unsafe class BandPainter<TWriter>
    where TWriter : struct, IPixelWriter
{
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
                TWriter.Expand(TWriter.Streams ? (byte*)spare : next, labels, word->Starts, mask, spare);
                for (int i = 0; TWriter.Streams && i < 64; i += 16)
                {
                    Vector256.Load(spare + i).StoreAlignedNonTemporal((int*)next + i);
                    Vector256.Load(spare + i + 8).StoreAlignedNonTemporal((int*)next + i + 8);
                }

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
                PaintTail(next, (uint)tailSize, labels, word->Starts, (&word->Upper)[rowInLine], spare);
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

    public static void PaintFolded(RunBand band, Plane output, int width, bool pairs)
    {
        delegate*<RunBand, Plane, int, bool, void> paint = (width * TWriter.PixelSize) switch
        {
            >= 32 => &PaintFolded<Vector256<byte>>,
            >= 16 => &PaintFolded<Vector128<byte>>,
            >= 8 => &PaintFolded<long>,
            >= 4 => &PaintFolded<int>,
            >= 2 => &PaintFolded<short>,
            _ => &PaintFolded<byte>,
        };
        paint(band, output, width, pairs);
    }

    /// <summary>Paints a row's last, partial word in spare memory, and copies what fits.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void PaintTail(byte* destination, uint size, int* labels, ulong starts, ulong mask, int* spare)
    {
        TWriter.Expand((byte*)(spare + 64), labels, starts, mask, spare);
        Unsafe.CopyBlockUnaligned(destination, spare + 64, size);
    }

    /// <summary>Two of <typeparamref name="TMove"/>, which may overlap, cover a row.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void PaintFolded<TMove>(RunBand band, Plane output, int width, bool pairs)
        where TMove : unmanaged
    {
        int* spare = stackalloc int[2 * 64];
        byte* pixels = (byte*)(spare + 64);
        int lineRows = pairs ? 2 : 1;
        nint excess = (width * TWriter.PixelSize) - sizeof(TMove);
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
                byte* first = output.Row(word->Y + row);
                Move<TMove>(pixels, end, pitch, first, step);
                if (excess != 0)
                {
                    Move<TMove>(pixels + excess, end + excess, pitch, first + excess, step);
                }
            }

            labels += ulong.PopCount(word->Starts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move<TMove>(byte* from, byte* end, nint pitch, byte* to, nint step)
        where TMove : unmanaged
    {
        for (; from + pitch < end; from += 2 * pitch, to += 2 * step)
        {
            Unsafe.WriteUnaligned(to, Unsafe.ReadUnaligned<TMove>(from));
            Unsafe.WriteUnaligned(to + step, Unsafe.ReadUnaligned<TMove>(from + pitch));
        }

        if (from < end)
        {
            Unsafe.WriteUnaligned(to, Unsafe.ReadUnaligned<TMove>(from));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchWord(byte* word)
    {
        for (int line = 0; line < TWriter.PixelSize && !TWriter.Streams; line++)
        {
            Prefetch.Line(word + PrefetchBytes + (64 * line));
        }
    }
}
