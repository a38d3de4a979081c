using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>For each value, the least spread whose saturation reaches a level. It spares a test all division.</summary>
/// <remarks>The curve is a straight line, rounded, or one more: so it is a slope, and a bit for each value.</remarks>
internal readonly unsafe struct SaturationCurve
{
    // Value v has bit (v / 16) % 8 of byte v % 16, in the first table if it is under 128.
    private readonly UInt128 darkBits, lightBits;
    private readonly short slope;

    /// <summary><paramref name="level"/> is 1 to 255.</summary>
    public SaturationCurve(int level)
    {
        Bounds.Assert(level is > 0 and <= byte.MaxValue);
        slope = (short)Math.Round((level - 0.5) / 255 * 32768);
        for (int value = 0; value < 256; value++)
        {
            int line = ((value * slope) + 16384) >> 15;
            UInt128 bit =
                (Saturation(value, line) < level ? UInt128.One : 0) << ((8 * (value % 16)) + (value / 16 % 8));
            (darkBits, lightBits) = value < 128 ? (darkBits | bit, lightBits) : (darkBits, lightBits | bit);
        }
    }

    /// <summary>Writes 255 where the saturation reaches the level, and elsewhere 0, in whole vectors.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Compare<TSimd>(byte* values, byte* spreads, byte* target, nint count)
        where TSimd : unmanaged, ISimd<TSimd>
    {
        const ulong EachBit = 0x8040201008040201;
        TSimd dark = TSimd.RepeatLane((ulong)darkBits, (ulong)(darkBits >> 64)),
            darkPick = TSimd.RepeatLane(EachBit, 0);
        TSimd light = TSimd.RepeatLane((ulong)lightBits, (ulong)(lightBits >> 64));
        TSimd lightPick = TSimd.RepeatLane(0, EachBit), slopes = TSimd.Repeat(slope);
        TSimd nibble = TSimd.Repeat<byte>(15), lowBytes = TSimd.Repeat<short>(255), one = TSimd.Repeat<byte>(1);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd value = TSimd.Load(values + i), spread = TSimd.Load(spreads + i);
            TSimd low = value & nibble, high = TSimd.ShiftRight<ushort>(value, 4) & nibble;
            TSimd bit = (TSimd.ShuffleLanes(dark, low) & TSimd.ShuffleLanes(darkPick, high))
                | (TSimd.ShuffleLanes(light, low) & TSimd.ShuffleLanes(lightPick, high));
            TSimd line = TSimd.MultiplyRounded(value & lowBytes, slopes)
                | TSimd.ShiftLeft<ushort>(TSimd.MultiplyRounded(TSimd.ShiftRight<ushort>(value, 8), slopes), 8);
            TSimd least = TSimd.Add<byte>(line, TSimd.Min<byte>(bit, one));
            TSimd.Store(target + i, TSimd.Equal<byte>(TSimd.Max<byte>(spread, least), spread));
        }
    }

    private static int Saturation(int value, int spread) =>
        value == 0 ? 0 : ((spread * (int)Math.Round((255 << 12) / (double)value)) + (1 << 11)) >> 12;
}
