using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>OpenCV's hue of bytes, from planes to a plane, in whole vectors.</summary>
/// <remarks>
/// A hue is an angle times an entry of a table of reciprocals, in 4096ths. A float division gives the same entries
/// sooner than a gather does. There are three loops, since one would outgrow the registers.
/// </remarks>
internal unsafe struct HueFinder<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    private const int Batch = 1024;

    public required byte* Blue, Green, Red, Values, Spreads;

    /// <summary>A whole turn is 180 or 256. A vector with no pixel that the gate admits is not written.</summary>
    [MethodImpl(Compile.HotLoop)]
    public readonly void Find(byte* target, nint count, int turn, HueGate gate)
    {
        byte* angles = stackalloc byte[2 * Batch];
        int* places = stackalloc int[Batch / 16];
        TSimd leastSpreads = TSimd.RepeatLane(gate.LeastSpreads.Dark, gate.LeastSpreads.Light);
        for (nint done = 0; done < count; done += Batch)
        {
            int* end = Admit(done, Math.Min(done + Batch, count), leastSpreads, places);
            Bounds.Assert((end - places) * sizeof(TSimd) <= Batch);
            FindAngles(places, end, angles);
            Divide(places, end, angles, target, turn);
        }
    }

    /// <summary>Lists the vectors that need a hue, and returns the end of the list.</summary>
    [MethodImpl(Compile.HotLoop)]
    private readonly int* Admit(nint first, nint end, TSimd leastSpreads, int* places)
    {
        byte* values = Values, spreads = Spreads;
        TSimd nibble = TSimd.Repeat<byte>(15);
        for (nint i = first; i < end; i += sizeof(TSimd))
        {
            TSimd spread = TSimd.Load(spreads + i);
            TSimd least =
                TSimd.ShuffleLanes(leastSpreads, TSimd.ShiftRight<ushort>(TSimd.Load(values + i), 4) & nibble);
            *places = (int)i;
            places += TSimd.Signs<byte>(TSimd.Equal<byte>(TSimd.Max<byte>(spread, least), spread)) != 0 ? 1 : 0;
        }

        return places;
    }

    /// <summary>Writes each pixel's hue in sixths of a turn, times its spread: even pixels, then odd.</summary>
    [MethodImpl(Compile.HotLoop)]
    private readonly void FindAngles(int* places, int* end, byte* angles)
    {
        byte* blue = Blue, green = Green, red = Red, values = Values, spreads = Spreads;
        TSimd lowBytes = TSimd.Repeat<short>(255), four = TSimd.Repeat<byte>(4), six = TSimd.Repeat<byte>(6);
        for (; places < end; places++, angles += 2 * sizeof(TSimd))
        {
            nint i = *places;
            TSimd b = TSimd.Load(blue + i), g = TSimd.Load(green + i), r = TSimd.Load(red + i);
            TSimd value = TSimd.Load(values + i), spread = TSimd.Load(spreads + i);

            // Red leads: g - b. Or else green: b - r + 2 spread. Or else blue: r - g + 4 spread.
            TSimd isRed = TSimd.Equal<byte>(value, r), isGreen = TSimd.Equal<byte>(value, g), either = b ^ r;
            TSimd plus = r ^ (either & isGreen), sixths = four ^ (six & isGreen);
            plus ^= (plus ^ g) & isRed;
            sixths ^= sixths & isRed;
            TSimd minus = either ^ g ^ value ^ plus;
            TSimd.Store(angles, Angle(plus & lowBytes, minus & lowBytes, sixths & lowBytes, spread & lowBytes));
            TSimd.Store(angles + sizeof(TSimd), Angle(Odd(plus), Odd(minus), Odd(sixths), Odd(spread)));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private readonly void Divide(int* places, int* end, byte* angles, byte* target, int turn)
    {
        // The entry for a spread under 6 would not fit 16 bits, so that spread and its angle are taken eight times.
        // Every angle is, too, which makes 4096ths of the product's 32768ths.
        byte* spreads = Spreads;
        TSimd scaled = TSimd.RepeatLane(0x00_28_20_18_10_08_08, 0),
            factors = TSimd.RepeatLane(0x08_40_40_40_40_40_40, 0);
        TSimd scale = TSimd.Repeat((turn << 12) / 6f), six = TSimd.Repeat<byte>(6), lowBytes = TSimd.Repeat<short>(255);
        TSimd wholeTurn = TSimd.Repeat((byte)turn), negative = TSimd.Repeat<byte>(200);
        for (; places < end; places++, angles += 2 * sizeof(TSimd))
        {
            nint i = *places;
            TSimd spread = TSimd.Load(spreads + i), small = TSimd.Min<byte>(spread, six);
            TSimd factor = TSimd.ShuffleLanes(factors, small);
            spread = TSimd.Max<byte>(spread, TSimd.ShuffleLanes(scaled, small));
            TSimd even = TSimd.Multiply<short>(TSimd.Load(angles), factor & lowBytes);
            even = TSimd.MultiplyRounded(even, Entries(spread & lowBytes, scale));
            TSimd odd = TSimd.Multiply<short>(TSimd.Load(angles + sizeof(TSimd)), Odd(factor));
            odd = TSimd.MultiplyRounded(odd, Entries(Odd(spread), scale));
            TSimd hue = (even & lowBytes) | TSimd.ShiftLeft<ushort>(odd, 8);

            // Of 180, hues run from -30 to 150 so far. Of 256, a byte has wrapped them already, and 0 is added.
            TSimd isNegative = TSimd.Equal<byte>(TSimd.Max<byte>(hue, negative), hue);
            TSimd.Store(target + i, TSimd.Add<byte>(hue, isNegative & wholeTurn));
        }
    }

    /// <summary>The scale over each 16-bit spread, rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Entries(TSimd spreads, TSimd scale)
    {
        TSimd lowHalf = TSimd.Repeat(0xFFFF), rounder = TSimd.Repeat(Hsv<TSimd>.Rounder);
        TSimd low = TSimd.Divide<float>(scale, TSimd.ToSingle(spreads & lowHalf));
        TSimd high = TSimd.Divide<float>(scale, TSimd.ToSingle(TSimd.ShiftRight<uint>(spreads, 16)));
        return (TSimd.Add<float>(low, rounder) & lowHalf) | TSimd.ShiftLeft<uint>(TSimd.Add<float>(high, rounder), 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Angle(TSimd plus, TSimd minus, TSimd sixths, TSimd spread) =>
        TSimd.Add<short>(TSimd.Subtract<short>(plus, minus), TSimd.Multiply<short>(sixths, spread));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Odd(TSimd bytes) => TSimd.ShiftRight<ushort>(bytes, 8);
}
