using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>OpenCV's grey, Y, Cr and Cb of bytes, from planes to a plane, in whole vectors.</summary>
/// <remarks>
/// Each is a sum of products, rounded. With the weights in 65536ths and cut into a high and a low byte, both partial
/// sums fit 16 bits, and (high + (low >> 8) + 128) >> 8 is the exact answer. Even and odd pixels take turns, so nothing
/// is shuffled.
/// </remarks>
internal static unsafe class LumaChroma<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>OpenCV rounds the weights to 15 bits for grey.</summary>
    public static void Grey(byte* blue, byte* green, byte* red, byte* target, nint count) =>
        Weigh(blue, green, red, target, count, (2 * 3735, 2 * 19235, 2 * 9798));

    /// <summary>For Y it rounds them to 14, so Y is not always grey.</summary>
    public static void Luma(byte* blue, byte* green, byte* red, byte* target, nint count) =>
        Weigh(blue, green, red, target, count, (4 * 1868, 4 * 9617, 4 * 4899));

    public static void RedChroma(byte* red, byte* luma, byte* target, nint count) =>
        Chroma(red, luma, target, count, 4 * 11682);

    public static void BlueChroma(byte* blue, byte* luma, byte* target, nint count) =>
        Chroma(blue, luma, target, count, 4 * 9241);

    [MethodImpl(Compile.HotLoop)]
    private static void Weigh(
        byte* blue, byte* green, byte* red, byte* target, nint count, (int Blue, int Green, int Red) weights)
    {
        TSimd blueHigh = High(weights.Blue), greenHigh = High(weights.Green), redHigh = High(weights.Red);
        TSimd blueLow = Low(weights.Blue), greenLow = Low(weights.Green), redLow = Low(weights.Red);
        TSimd lowBytes = TSimd.Repeat<short>(255), half = TSimd.Repeat<short>(128);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd b = TSimd.Load(blue + i) & lowBytes, g = TSimd.Load(green + i) & lowBytes;
            TSimd r = TSimd.Load(red + i) & lowBytes;
            TSimd even = Sum(b, g, r, blueHigh, greenHigh, redHigh);
            even = TSimd.Add<short>(even, TSimd.ShiftRight<ushort>(Sum(b, g, r, blueLow, greenLow, redLow), 8));
            b = Odd(blue + i);
            g = Odd(green + i);
            r = Odd(red + i);
            TSimd odd = TSimd.Add<short>(Sum(b, g, r, blueHigh, greenHigh, redHigh), half);
            odd = TSimd.Add<short>(odd, TSimd.ShiftRight<ushort>(Sum(b, g, r, blueLow, greenLow, redLow), 8));
            even = TSimd.ShiftRight<ushort>(TSimd.Add<short>(even, half), 8);
            TSimd.Store(target + i, even | (odd ^ (odd & lowBytes)));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Chroma(byte* primary, byte* luma, byte* target, nint count, int weight)
    {
        // The weight less one is small enough for signed 16 bits.
        TSimd high = High(weight - 65536), low = Low(weight), lowBytes = TSimd.Repeat<short>(255);
        for (nint i = 0; i < count; i += sizeof(TSimd))
        {
            TSimd even = TSimd.Subtract<short>(TSimd.Load(primary + i) & lowBytes, TSimd.Load(luma + i) & lowBytes);
            TSimd odd = TSimd.Subtract<short>(Odd(primary + i), Odd(luma + i));
            TSimd.Store(target + i, Scale(even, high, low) | TSimd.ShiftLeft<short>(Scale(odd, high, low), 8));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Scale(TSimd difference, TSimd high, TSimd low)
    {
        TSimd middle = TSimd.Repeat<short>(128);
        TSimd sum = TSimd.Add<short>(TSimd.Multiply<short>(difference, high), middle);
        sum = TSimd.Add<short>(sum, TSimd.ShiftRight<short>(TSimd.Multiply<short>(difference, low), 8));
        sum = TSimd.Add<short>(TSimd.ShiftRight<short>(sum, 8), TSimd.Add<short>(difference, middle));

        // Pure red comes to 256. Nothing is negative.
        return TSimd.Min<short>(sum, TSimd.Repeat<short>(255));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Sum(TSimd b, TSimd g, TSimd r, TSimd blue, TSimd green, TSimd red) => TSimd.Add<short>(
        TSimd.Add<short>(TSimd.Multiply<short>(b, blue), TSimd.Multiply<short>(g, green)),
        TSimd.Multiply<short>(r, red));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Odd(byte* pixels) => TSimd.ShiftRight<ushort>(TSimd.Load(pixels), 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd High(int weight) => TSimd.Repeat((short)(weight >> 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Low(int weight) => TSimd.Repeat((short)(weight & 255));
}
