using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>OpenCV's grey, straight from pixels of three or four bytes.</summary>
/// <remarks>
/// Its weights in 32768ths, 3735 b + 19235 g + 9798 r, are just 249 (15 b + 59 g) + 142 (69 r + 32 g): two
/// multiplications of pairs, once a pixel's bytes are in the order b g r g.
/// </remarks>
internal readonly unsafe struct GreyMixer<TSimd>(int channels, bool isRedFirst) : IRowConverter
    where TSimd : unmanaged, ISimd<TSimd>
{
    [MethodImpl(Compile.HotLoop)]
    public void Convert(byte* row, nint last, nint ahead, byte* target)
    {
        const ulong EachOfFour = 0x01010101, EachOfEight = 0x0101010101010101;
        int size = channels, lane = 16 * size;
        ulong one = isRedFirst ? 0x01000102UL : 0x01020100UL, two = one | ((one + ((ulong)size * EachOfFour)) << 32);
        TSimd order = TSimd.RepeatLane(two, two + (2 * (ulong)size * EachOfEight));

        // The last four pixels are loaded from where the sixteen end.
        TSimd lastOrder = TSimd.Add<byte>(order, TSimd.Repeat((byte)(16 - (4 * size))));
        TSimd inner = TSimd.Repeat(15 | (59 << 8) | (69 << 16) | (32 << 24)), outer = TSimd.Repeat(249 | (142 << 16));
        TSimd half = TSimd.Repeat<short>(1 << 14);
        for (nint x = 0; ; x = Math.Min(x + sizeof(TSimd), last))
        {
            byte* pixels = row + (size * x);
            PixelRows<TSimd>.AskFor(pixels + ahead);
            TSimd first = TSimd.NarrowLanes<short>(
                Twice(TSimd.LoadLanes(pixels, lane), order, inner, outer),
                Twice(TSimd.LoadLanes(pixels + (4 * size), lane), order, inner, outer));
            TSimd second = TSimd.NarrowLanes<short>(
                Twice(TSimd.LoadLanes(pixels + (8 * size), lane), order, inner, outer),
                Twice(TSimd.LoadLanes(pixels + lane - 16, lane), lastOrder, inner, outer));
            first = TSimd.MultiplyRounded(first, half);
            TSimd.Store(target + x, TSimd.NarrowLanes<byte>(first, TSimd.MultiplyRounded(second, half)));
            if (x == last)
            {
                return;
            }
        }
    }

    /// <summary>Twice the grey of four pixels in each lane, rounded down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Twice(TSimd pixels, TSimd order, TSimd inner, TSimd outer) => TSimd.ShiftRight<int>(
        TSimd.MultiplyShortPairs(TSimd.MultiplyBytePairs(TSimd.ShuffleLanes(pixels, order), inner), outer), 14);
}
