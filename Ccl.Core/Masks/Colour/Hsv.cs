using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>OpenCV's value and saturation of bytes, from planes to a plane, in whole vectors.</summary>
/// <remarks>A pixel's spread is its greatest channel less its least.</remarks>
internal static unsafe class Hsv<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>Adding this rounds a float to a whole number, and leaves that number in its low bits.</summary>
    public const float Rounder = 3 << 22;

    [MethodImpl(Compile.HotLoop)]
    public static void ValueAndSpread(byte* blue, byte* green, byte* red, byte* values, byte* spreads, nint count)
    {
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd b = TSimd.Load(blue + i), g = TSimd.Load(green + i), r = TSimd.Load(red + i);
            TSimd value = TSimd.Max<byte>(TSimd.Max<byte>(b, g), r);
            TSimd.Store(values + i, value);
            TSimd.Store(spreads + i, TSimd.Subtract<byte>(value, TSimd.Min<byte>(TSimd.Min<byte>(b, g), r)));
        }
    }

    /// <remarks>
    /// OpenCV divides by way of a table of reciprocals in 4096ths. A float division gives the same entries sooner than
    /// a gather does, and all the products are whole numbers that a float holds exactly.
    /// </remarks>
    [MethodImpl(Compile.HotLoop)]
    public static void Saturation(byte* values, byte* spreads, byte* target, nint count)
    {
        TSimd one = TSimd.Repeat<byte>(1);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd value = TSimd.Max<byte>(TSimd.Load(values + i), one), spread = TSimd.Load(spreads + i);
            TSimd first = TSimd.ShiftRight<uint>(Ratio(spread, value), 12);
            TSimd second = TSimd.ShiftRight<uint>(Ratio(From(spread, 8), From(value, 8)), 4);
            TSimd third = TSimd.ShiftLeft<uint>(Ratio(From(spread, 16), From(value, 16)), 4);
            TSimd fourth = TSimd.ShiftLeft<uint>(Ratio(From(spread, 24), From(value, 24)), 12);
            TSimd.Store(target + i, first | second | third | fourth);
        }
    }

    /// <summary>The saturation of the lowest byte of each 32-bit element, in its bits 12 to 19.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Ratio(TSimd spread, TSimd value)
    {
        TSimd rounder = TSimd.Repeat(Rounder), lowByte = TSimd.Repeat(255);
        TSimd entry = TSimd.Divide<float>(TSimd.Repeat<float>(255 << 12), TSimd.ToSingle(value & lowByte));
        entry = TSimd.Subtract<float>(TSimd.Add<float>(entry, rounder), rounder);
        TSimd product = TSimd.Multiply<float>(entry, TSimd.ToSingle(spread & lowByte));
        return TSimd.Add<float>(product, TSimd.Repeat(Rounder + (1 << 11))) & TSimd.Repeat(255 << 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd From(TSimd bytes, int bit) => TSimd.ShiftRight<uint>(bytes, bit);
}
