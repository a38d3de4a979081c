using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>255 where there is a label, and 0 elsewhere.</summary>
internal readonly unsafe struct KeptMaskWriter<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(byte);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* to, int label) => WholeMaskWriter.Fill(to, -label >> 31);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(byte* to, int* label, ulong* mask, int* spare) =>
        RowBits.Unpack(*mask & (ulong)(-(long)*label >> 63), to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* to, int* labels, ulong starts, ulong* mask, int* spare) =>
        RowBits.Unpack(*mask & Kept(labels, starts, spare), to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(byte* upper, byte* lower, int* labels, ulong starts, ulong* masks, int* spare)
    {
        ulong kept = Kept(labels, starts, spare);
        RowBits.Unpack(masks[1] & kept, lower);
        RowBits.Unpack(masks[0] & kept, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(byte* to, int* labels, ulong starts, ulong mask, int count, int* spare) =>
        RowBits.Unpack(mask & Kept(labels, starts, spare), to, count);

    /// <summary>The pixels at or after the start of a run that has a label, up to the next start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Kept(int* labels, ulong starts, int* spare)
    {
        ulong all = ulong.MaxValue;
        TSimd.Expand(spare, labels, starts, &all);
        return ~TSimd.Match(spare, 0);
    }
}

/// <summary>255 at every pixel of a run, for when no component was dropped.</summary>
internal readonly unsafe struct WholeMaskWriter : IPixelWriter
{
    public static int PixelSize => sizeof(byte);

    public static bool ReadsLabels => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* to, int label)
    {
        Vector256<byte> pixels = Vector256.Create((byte)label);
        pixels.Store(to);
        pixels.Store(to + 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(byte* to, int* label, ulong* mask, int* spare) => RowBits.Unpack(*mask, to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* to, int* labels, ulong starts, ulong* mask, int* spare) =>
        RowBits.Unpack(*mask, to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(byte* upper, byte* lower, int* labels, ulong starts, ulong* masks, int* spare)
    {
        RowBits.Unpack(masks[1], lower);
        RowBits.Unpack(masks[0], upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(byte* to, int* labels, ulong starts, ulong mask, int count, int* spare) =>
        RowBits.Unpack(mask, to, count);
}
