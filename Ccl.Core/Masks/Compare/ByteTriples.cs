using System.Runtime.CompilerServices;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Compare;

/// <summary>Tests pixels of three bytes, the commonest colour image, without <see cref="ChannelBits"/>.</summary>
/// <remarks>
/// Sixteen pixels fill three lanes, and each column of those holds every channel once:
/// <code>
///    b g r b g r b g r b g r b g r b
///    g r b g r b g r b g r b g r b g    Give each channel a bit of its own, and the lanes can be ORed into one.
///    r b g r b g r b g r b g r b g r    Channel k of pixel p is then in column (3p + k) mod 16.
/// </code>
/// </remarks>
internal static unsafe class ByteTriples<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    // The top bit for the first channel, and the next two for the others, starting from each channel in turn.
    private const ulong FromFirst = 0x4080_2040_8020_4080, FromSecond = 0x2040_8020_4080_2040;
    private const ulong FromThird = 0x8020_4080_2040_8020;

    /// <summary>For each lane, the columns that hold the first channel of its pixels.</summary>
    public static TSimd FirstColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TSimd.RepeatLane(0x05020F0C09060300, 0x0D0A0704010E0B08);
    }

    public static TSimd SecondColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TSimd.RepeatLane(0x0603000D0A070401, 0x0E0B0805020F0C09);
    }

    public static TSimd ThirdColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TSimd.RepeatLane(0x0704010E0B080502, 0x0F0C090603000D0A);
    }

    /// <summary>Which of 64 pixels have a channel outside its range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside(byte* pixels, byte* table)
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += sizeof(TSimd), pixels += 3 * sizeof(TSimd))
        {
            TSimd merged = (Test(pixels, table, 0) & TSimd.RepeatLane(FromFirst, FromThird))
                | (Test(pixels, table, 1) & TSimd.RepeatLane(FromSecond, FromFirst))
                | (Test(pixels, table, 2) & TSimd.RepeatLane(FromThird, FromSecond));
            TSimd any = TSimd.ShuffleLanes(merged, ThirdColumns);
            any = TSimd.Add<byte>(any, any) | TSimd.ShuffleLanes(merged, SecondColumns);
            any = TSimd.Add<byte>(any, any) | TSimd.ShuffleLanes(merged, FirstColumns);
            bits |= TSimd.Signs<byte>(any) << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Test(byte* pixels, byte* table, int lane) =>
        Ranges<TSimd>.Test(TSimd.LoadLanes(pixels + (16 * lane), 48), table + (lane * sizeof(TSimd)));
}
