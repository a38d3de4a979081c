using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>Turns a row of pixels, of three or four bytes each, into planes.</summary>
internal unsafe interface IRowConverter
{
    /// <param name="row">At least as many pixels as a vector has bytes.</param>
    /// <param name="last">The first of the last so many pixels.</param>
    /// <param name="ahead">How many bytes further on to ask for memory.</param>
    /// <param name="target">The row's place in the first plane.</param>
    void Convert(byte* row, nint last, nint ahead, byte* target);
}

/// <summary>Gives a converter the rows of a stripe, so that it reads nothing past any of them.</summary>
internal static unsafe class PixelRows<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The rows are written end to end, and up to a vector past the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert<T>(Plane source, nint width, nint rows, byte* target, T converter)
        where T : struct, IRowConverter
    {
        int channels = source.ElementSize;
        Bounds.Assert(channels is 3 or 4);
        if (source.Stride == width * channels)
        {
            (width, rows) = (width * rows, 1);
        }

        byte* narrowRow = stackalloc byte[4 * sizeof(TSimd)];
        nint ahead = rows == 1 ? width * channels : Prefetch.Distance(source.Stride, width * channels);
        for (nint y = 0; y < rows; y++, target += width)
        {
            byte* row = source.Row(y);
            if (width < sizeof(TSimd))
            {
                Unsafe.CopyBlockUnaligned(narrowRow, row, (uint)(width * channels));
                row = narrowRow;
            }

            converter.Convert(row, Math.Max(0, width - sizeof(TSimd)), ahead, target);
        }
    }

    /// <summary>Asks for as much memory as a vector's worth of pixels can take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AskFor(byte* pixels) => Prefetch.Lines(pixels, sizeof(TSimd) / 16);
}
