using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Masks.Compare;

/// <summary>Tests pixels of three bytes, the commonest colour image, without the bit gathering of <see cref="ChannelBits"/>.</summary>
/// <remarks>
/// Sixteen pixels fill three lanes, and each column of those holds every channel once:
/// <code>
///    b g r b g r b g r b g r b g r b
///    g r b g r b g r b g r b g r b g      Give each channel a bit of its own, and the lanes can be ORed into one.
///    r b g r b g r b g r b g r b g r      Channel k of pixel p is then in column (3p + k) mod 16.
/// </code>
/// </remarks>
internal static unsafe class ByteTriples
{
    // The top bit for the first channel, and the next two for the others, starting from each channel in turn.
    private const ulong FromFirst = 0x4080_2040_8020_4080, FromSecond = 0x2040_8020_4080_2040, FromThird = 0x8020_4080_2040_8020;

    // Byte p of each pair is the column of pixel p's channel.
    private const ulong FirstLow = 0x05020F0C09060300, FirstHigh = 0x0D0A0704010E0B08;
    private const ulong SecondLow = 0x0603000D0A070401, SecondHigh = 0x0E0B0805020F0C09;
    private const ulong ThirdLow = 0x0704010E0B080502, ThirdHigh = 0x0F0C090603000D0A;

    /// <summary>Which of 64 pixels have a channel outside its range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside128(byte* pixels, byte* table) =>
        Sixteen(pixels, table) | (Sixteen(pixels + 48, table) << 16)
            | (Sixteen(pixels + 96, table) << 32) | (Sixteen(pixels + 144, table) << 48);

    /// <inheritdoc cref="Outside128"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OutsideAvx2(byte* pixels, byte* table) => ThirtyTwo(pixels, table) | (ThirtyTwo(pixels + 96, table) << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Sixteen(byte* pixels, byte* table)
    {
        Vector128<byte> merged = (Ranges128.Test(pixels, table) & Vector128.Create(FromFirst, FromThird).AsByte())
            | (Ranges128.Test(pixels + 16, table + 16) & Vector128.Create(FromSecond, FromFirst).AsByte())
            | (Ranges128.Test(pixels + 32, table + 32) & Vector128.Create(FromThird, FromSecond).AsByte());
        Vector128<byte> any = Vector128.Shuffle(merged, Vector128.Create(ThirdLow, ThirdHigh).AsByte());
        any = (any + any) | Vector128.Shuffle(merged, Vector128.Create(SecondLow, SecondHigh).AsByte());
        any = (any + any) | Vector128.Shuffle(merged, Vector128.Create(FirstLow, FirstHigh).AsByte());
        return any.ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ThirtyTwo(byte* pixels, byte* table)
    {
        Vector256<ulong> a = Ranges256.Test(pixels, table).AsUInt64() & Vector256.Create(FromFirst, FromThird, FromSecond, FromFirst);
        Vector256<ulong> b = Ranges256.Test(pixels + 32, table + 32).AsUInt64()
            & Vector256.Create(FromThird, FromSecond, FromFirst, FromThird);
        Vector256<ulong> c = Ranges256.Test(pixels + 64, table + 64).AsUInt64()
            & Vector256.Create(FromSecond, FromFirst, FromThird, FromSecond);

        // The first sixteen pixels are both lanes of a and the low one of b. The rest are the high one of b and both of c.
        Vector256<byte> merged = (Avx2.Blend(a.AsUInt32(), c.AsUInt32(), 0xF0).AsUInt64() | Avx2.Permute2x128(a, c, 0x21) | b).AsByte();
        Vector256<byte> any = Avx2.Shuffle(merged, Vector256.Create(ThirdLow, ThirdHigh, ThirdLow, ThirdHigh).AsByte());
        any = (any + any) | Avx2.Shuffle(merged, Vector256.Create(SecondLow, SecondHigh, SecondLow, SecondHigh).AsByte());
        any = (any + any) | Avx2.Shuffle(merged, Vector256.Create(FirstLow, FirstHigh, FirstLow, FirstHigh).AsByte());
        return any.ExtractMostSignificantBits();
    }
}
