using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>Converts between rows of pixels and words of 64 bits, never touching a byte past the row.</summary>
internal static unsafe class RowBits
{
    public static int WordCount(int width) => (int)(((uint)width + 63) / 64);

    /// <summary>
    /// The pixels of a row's last, partial word that are not zero, or the others if <paramref name="flip"/> is ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackTail<TSimd>(byte* row, int width, ulong flip)
        where TSimd : struct, ISimd =>
        width >= 64
            ? (~TSimd.Match(row + width - 64, (byte)0) ^ flip) >> -width
            : (PackNarrow(row, width) ^ flip) & ((1UL << width) - 1);

    /// <summary>Writes 255 for each set bit and 0 for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unpack(ulong bits, byte* pixels)
    {
        if (Avx2.IsSupported)
        {
            const long Each = 0x0101010101010101;
            Vector256<byte> all = Vector256.Create(bits).AsByte(), bit = Vector256.Create(0x8040201008040201).AsByte();
            Vector256<byte> low = Avx2.Shuffle(all, Vector256.Create(0, Each, 2 * Each, 3 * Each).AsByte());
            Vector256<byte> high = Avx2.Shuffle(all, Vector256.Create(4 * Each, 5 * Each, 6 * Each, 7 * Each).AsByte());
            Vector256.Equals(low & bit, bit).Store(pixels);
            Vector256.Equals(high & bit, bit).Store(pixels + 32);
            return;
        }

        Unpack16(bits).Store(pixels);
        Unpack16(bits >> 16).Store(pixels + 16);
        Unpack16(bits >> 32).Store(pixels + 32);
        Unpack16(bits >> 48).Store(pixels + 48);
    }

    /// <summary>As the other overload, for up to 64 pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unpack(ulong bits, byte* pixels, int count)
    {
        if (count >= 16)
        {
            Unpack16(bits >> (count - 16)).Store(pixels + count - 16);
            for (int x = 0; x < count - 16; x += 16, bits >>= 16)
            {
                Unpack16(bits).Store(pixels + x);
            }

            return;
        }

        for (int x = 0; x < count; x++, bits >>= 1)
        {
            pixels[x] = (byte)-(int)(bits & 1);
        }
    }

    /// <summary>The pixels of a row of fewer than 64 that are not zero. The bits past them are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackNarrow(byte* row, int width)
    {
        ulong zeros = 0;
        if (width >= 16)
        {
            zeros = Zeros16(row) | (Zeros16(row + width - 16) << (width - 16));
            if (width > 32)
            {
                zeros |= (Zeros16(row + 16) << 16) | (Zeros16(row + width - 32) << (width - 32));
            }

            return ~zeros;
        }

        if (width >= 8)
        {
            Vector128<ulong> ends =
                Vector128.Create(Unsafe.ReadUnaligned<ulong>(row), Unsafe.ReadUnaligned<ulong>(row + width - 8));
            zeros = Vector128.Equals(ends.AsByte(), Vector128<byte>.Zero).ExtractMostSignificantBits();
            return ~((zeros & 0xFF) | (zeros >> 8 << (width - 8)));
        }

        for (int x = 0; x < width; x++)
        {
            zeros |= (row[x] == 0 ? 1UL : 0UL) << x;
        }

        return ~zeros;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Zeros16(byte* pixels) =>
        Vector128.Equals(Vector128.Load(pixels), Vector128<byte>.Zero).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Unpack16(ulong bits)
    {
        Vector128<byte> spread = Vector128.Shuffle(
            Vector128.CreateScalarUnsafe((uint)bits).AsByte(), Vector128.Create(0, 0x0101010101010101).AsByte());
        Vector128<byte> each = Vector128.Create(0x8040201008040201).AsByte();
        return Vector128.Equals(spread & each, each);
    }
}
