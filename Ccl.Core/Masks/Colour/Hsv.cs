using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>OpenCV's hue, saturation and value of bytes, from planes to a plane, in whole vectors.</summary>
/// <remarks>
/// OpenCV divides by way of a table of reciprocals in 4096ths. A float division gives the same entries sooner than a gather
/// does, and all the products are whole numbers that a float holds exactly.
/// </remarks>
internal static unsafe class Hsv<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    private const int FractionBits = 12;

    // Adding this rounds a float to a whole number, and leaves that number in its low bits.
    private const float Rounder = 3 << 22;

    [MethodImpl(Compile.HotLoop)]
    public static void Value(byte* blue, byte* green, byte* red, byte* target, nint count)
    {
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd.Store(target + i, Most(TSimd.Load(blue + i), TSimd.Load(green + i), TSimd.Load(red + i)));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    public static void Saturation(byte* blue, byte* green, byte* red, byte* target, nint count)
    {
        TSimd scale = TSimd.Repeat<float>(255 << FractionBits), one = TSimd.Repeat<byte>(1);
        TSimd lowByte = TSimd.Repeat(255);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd b = TSimd.Load(blue + i), g = TSimd.Load(green + i), r = TSimd.Load(red + i);
            TSimd value = Most(b, g, r), spread = TSimd.Subtract<byte>(value, Least(b, g, r));
            value = TSimd.Max<byte>(value, one);
            TSimd first = Ratio(spread & lowByte, value & lowByte, scale);
            TSimd second = Ratio(Byte(spread, 8) & lowByte, Byte(value, 8) & lowByte, scale);
            TSimd third = Ratio(Byte(spread, 16) & lowByte, Byte(value, 16) & lowByte, scale);
            TSimd.Store(target + i, Gather(first, second, third, Ratio(Byte(spread, 24), Byte(value, 24), scale)));
        }
    }

    /// <summary>A whole turn is <paramref name="turn"/>: 180, or 256.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Hue(byte* blue, byte* green, byte* red, byte* target, nint count, int turn)
    {
        // Two loops, since one would outgrow both the registers and what the compiler will inline.
        const int Batch = 512;
        byte* angles = stackalloc byte[2 * Batch];
        for (nint done = 0; done < count; done += Batch)
        {
            nint length = Math.Min(Batch, count - done);
            FindAngles(blue + done, green + done, red + done, angles, target + done, length);
            DivideAngles(angles, target + done, length, turn);
        }
    }

    /// <summary>Writes each pixel's spread, and its hue in sixths of a turn times that: even pixels, then odd.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void FindAngles(byte* blue, byte* green, byte* red, byte* angles, byte* spreads, nint count)
    {
        TSimd lowBytes = TSimd.Repeat<short>(255), two = TSimd.Repeat<byte>(2), four = TSimd.Repeat<byte>(4);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd b = TSimd.Load(blue + i), g = TSimd.Load(green + i), r = TSimd.Load(red + i);
            TSimd value = Most(b, g, r), spread = TSimd.Subtract<byte>(value, Least(b, g, r));
            TSimd.Store(spreads + i, spread);

            // Red leads: g - b. Or else green: b - r + 2 spread. Or else blue: r - g + 4 spread.
            TSimd isRed = TSimd.Equal<byte>(value, r), isGreen = TSimd.Equal<byte>(value, g);
            TSimd plus = Pick(isRed, g, Pick(isGreen, b, r)), minus = Pick(isRed, b, Pick(isGreen, r, g));
            TSimd sixths = Pick(isGreen, two, four);
            sixths ^= sixths & isRed;
            TSimd even = Angle(plus & lowBytes, minus & lowBytes, sixths & lowBytes, spread & lowBytes);
            TSimd.Store(angles + (2 * i), even);
            TSimd.Store(angles + (2 * i) + sizeof(TSimd), Angle(Odd(plus), Odd(minus), Odd(sixths), Odd(spread)));
        }
    }

    /// <summary>Replaces each spread by the hue.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void DivideAngles(byte* angles, byte* spreads, nint count, int turn)
    {
        TSimd scale = TSimd.Repeat((turn << FractionBits) / 6f), one = TSimd.Repeat<byte>(1);
        TSimd lowByte = TSimd.Repeat(255), wholeTurn = TSimd.Repeat((byte)turn), negative = TSimd.Repeat<byte>(200);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd spread = TSimd.Max<byte>(TSimd.Load(spreads + i), one);
            TSimd even = TSimd.Load(angles + (2 * i)), odd = TSimd.Load(angles + (2 * i) + sizeof(TSimd));
            TSimd first = Ratio(TSimd.ShiftRight<int>(TSimd.ShiftLeft<int>(even, 16), 16), spread & lowByte, scale);
            TSimd second =
                Ratio(TSimd.ShiftRight<int>(TSimd.ShiftLeft<int>(odd, 16), 16), Byte(spread, 8) & lowByte, scale);
            TSimd third = Ratio(TSimd.ShiftRight<int>(even, 16), Byte(spread, 16) & lowByte, scale);
            TSimd hue = Gather(first, second, third, Ratio(TSimd.ShiftRight<int>(odd, 16), Byte(spread, 24), scale));

            // Of 180, hues run from -30 to 150 so far. Of 256, a byte has wrapped them already, and 0 is added.
            TSimd isNegative = TSimd.Equal<byte>(TSimd.Max<byte>(hue, negative), hue);
            TSimd.Store(spreads + i, TSimd.Add<byte>(hue, isNegative & wholeTurn));
        }
    }

    /// <summary>Bits 12 to 19 of each element are dividend * round(scale / divisor), in 4096ths and rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Ratio(TSimd dividend, TSimd divisor, TSimd scale)
    {
        TSimd rounder = TSimd.Repeat(Rounder);
        TSimd entry = TSimd.Add<float>(TSimd.Divide<float>(scale, TSimd.ToSingle(divisor)), rounder);
        TSimd product = TSimd.Multiply<float>(TSimd.Subtract<float>(entry, rounder), TSimd.ToSingle(dividend));
        return TSimd.Add<float>(product, TSimd.Repeat(Rounder + (1 << (FractionBits - 1))));
    }

    /// <summary>Makes four ratios the four bytes of an element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Gather(TSimd first, TSimd second, TSimd third, TSimd fourth)
    {
        TSimd ratio = TSimd.Repeat(255 << FractionBits);
        return TSimd.ShiftRight<uint>(first & ratio, 12) | TSimd.ShiftRight<uint>(second & ratio, 4)
            | TSimd.ShiftLeft<uint>(third & ratio, 4) | TSimd.ShiftLeft<uint>(fourth & ratio, 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Angle(TSimd plus, TSimd minus, TSimd sixths, TSimd spread) =>
        TSimd.Add<short>(TSimd.Subtract<short>(plus, minus), TSimd.Multiply<short>(sixths, spread));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Pick(TSimd where, TSimd then, TSimd otherwise) => otherwise ^ ((then ^ otherwise) & where);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Most(TSimd a, TSimd b, TSimd c) => TSimd.Max<byte>(TSimd.Max<byte>(a, b), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Least(TSimd a, TSimd b, TSimd c) => TSimd.Min<byte>(TSimd.Min<byte>(a, b), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Odd(TSimd bytes) => TSimd.ShiftRight<ushort>(bytes, 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Byte(TSimd bytes, int shift) => TSimd.ShiftRight<uint>(bytes, shift);
}
