using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Paints each word of a <see cref="Fold"/> in spare memory, and moves its lines to their rows.</summary>
internal static unsafe class FoldedPainter<TWriter>
    where TWriter : struct, IPixelWriter
{
    public static void Paint(RunBand band, Plane output, int width, bool pairs)
    {
        delegate*<RunBand, Plane, int, bool, void> paint = (width * TWriter.PixelSize) switch
        {
            >= 32 => &Paint<Vector256<byte>>,
            >= 16 => &Paint<Vector128<byte>>,
            >= 8 => &Paint<long>,
            >= 4 => &Paint<int>,
            >= 2 => &Paint<short>,
            _ => &Paint<byte>,
        };
        paint(band, output, width, pairs);
    }

    /// <summary>Two of <typeparamref name="TMove"/>, which may overlap, cover a row.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void Paint<TMove>(RunBand band, Plane output, int width, bool pairs)
        where TMove : unmanaged
    {
        WordOfLabels spare, painted;
        byte* pixels = (byte*)&painted;
        int lineRows = pairs ? 2 : 1;
        nint excess = (width * TWriter.PixelSize) - sizeof(TMove);
        nint pitch = new Fold(width).Pitch * TWriter.PixelSize;
        nint step = output.Stride * lineRows;
        int* labels = band.Nodes - 1;
        Bounds.Assert(excess >= 0 && excess <= sizeof(TMove));
        for (EdgeWord* word = band.Words; word->Y >= 0; word++)
        {
            for (int row = 0; row < lineRows; row++)
            {
                TWriter.Expand(pixels, labels, word->Starts, &word->Upper + row, (int*)&spare);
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
}
