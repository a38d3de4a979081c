using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Simd;

/// <summary>Converts between rows of pixels and words of 64 bits, never touching a byte past the row.</summary>
internal static unsafe class RowBits
{
    public static int WordCount(int width) => (int)(((uint)width + 63) / 64);

    /// <summary>
    /// The pixels of a row's last, partial word that are not zero, or with all of <paramref name="flip"/> set, those that are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackTail<TSimd>(byte* row, int width, ulong flip)
        where TSimd : struct, ISimd =>
        width >= 64
            ? (~TSimd.Match(row + width - 64, (byte)0) ^ flip) >> -width
            : (PackNarrow(row, width) ^ flip) & ((1UL << width) - 1);

    /// <summary>Writes 255 for each set bit and 0 for the others, up to 64 pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unpack(ulong bits, byte* pixels, int count)
    {
        int x = 0;
        for (; x + 16 <= count; x += 16, bits >>= 16)
        {
            Vector128<byte> spread =
                Vector128.Shuffle(Vector128.CreateScalarUnsafe((uint)bits).AsByte(), Vector128.Create(0, 0x0101010101010101).AsByte());
            Vector128<byte> each = Vector128.Create(0x8040201008040201).AsByte();
            Vector128.Equals(spread & each, each).Store(pixels + x);
        }

        for (; x < count; x++, bits >>= 1)
        {
            pixels[x] = (byte)-(int)(bits & 1);
        }
    }

    /// <summary>The pixels of a row of fewer than 64 that are not zero. The bits past them are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong PackNarrow(byte* row, int width)
    {
        ulong zeros = 0;
        int x = 0;
        for (; x + 16 <= width; x += 16)
        {
            zeros |= (ulong)Vector128.Equals(Vector128.Load(row + x), Vector128<byte>.Zero).ExtractMostSignificantBits() << x;
        }

        for (; x < width; x++)
        {
            zeros |= (row[x] == 0 ? 1UL : 0UL) << x;
        }

        return ~zeros;
    }
}
