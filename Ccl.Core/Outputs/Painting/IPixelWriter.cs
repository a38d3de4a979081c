using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Writes one word of 64 pixels in one output format.</summary>
internal unsafe interface IPixelWriter
{
    static abstract int PixelSize { get; }

    /// <summary>If not, <see cref="Fill"/> is given -1 inside a run.</summary>
    static abstract bool ReadsLabels { get; }

    /// <summary>Whether <see cref="Fill"/> writes past the caches. The painter then does so too with what is expanded.</summary>
    static virtual bool Streams => false;

    static abstract void Fill(byte* destination, int label);

    /// <summary>As <see cref="ISimd.Expand"/>. <paramref name="spare"/> has room for 64 labels.</summary>
    static abstract void Expand(byte* destination, int* labels, ulong starts, ulong mask, int* spare);
}

internal readonly unsafe struct Int32Writer<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(int);

    public static bool ReadsLabels => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* destination, int label) => TSimd.Fill((int*)destination, label);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* destination, int* labels, ulong starts, ulong mask, int* spare)
    {
        // Most words hold only one component. The run from the word before counts unless the first start comes before any pixel.
        ulong carried = (mask & ~starts & (starts ^ (starts - 1))) != 0 ? 1u : 0u;
        int* first = labels + 1 - carried;
        uint alike = Vector256.Equals(Vector256.Load(first), Vector256.Create(*first)).ExtractMostSignificantBits();
        if (uint.TrailingZeroCount(~alike) >= ulong.PopCount(starts) + carried)
        {
            TSimd.Spread((int*)destination, *first, mask);
        }
        else
        {
            TSimd.Expand((int*)destination, labels, starts, mask);
        }
    }
}

/// <summary>
/// Writes labels past the caches, which spares reading each line that it is about to replace. Rows must be aligned to 32 bytes.
/// </summary>
internal readonly unsafe struct StreamingWriter<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(int);

    public static bool ReadsLabels => true;

    public static bool Streams => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* destination, int label)
    {
        Vector256<int> labels = Vector256.Create(label);
        for (int* line = (int*)destination, end = line + 64; line < end; line += 32)
        {
            labels.StoreAlignedNonTemporal(line);
            labels.StoreAlignedNonTemporal(line + 8);
            labels.StoreAlignedNonTemporal(line + 16);
            labels.StoreAlignedNonTemporal(line + 24);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* destination, int* labels, ulong starts, ulong mask, int* spare) =>
        Int32Writer<TSimd>.Expand(destination, labels, starts, mask, spare);
}

internal readonly unsafe struct UInt16Writer<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(ushort);

    public static bool ReadsLabels => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* destination, int label)
    {
        Vector128<ushort> labels = Vector128.Create((ushort)label);
        for (int i = 0; i < 64; i += 8)
        {
            labels.Store((ushort*)destination + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* destination, int* labels, ulong starts, ulong mask, int* spare)
    {
        Int32Writer<TSimd>.Expand((byte*)spare, labels, starts, mask, spare);
        for (int i = 0; i < 64; i += 8)
        {
            uint* wide = (uint*)spare + i;
            Vector128.Narrow(Vector128.Load(wide), Vector128.Load(wide + 4)).Store((ushort*)destination + i);
        }
    }
}

/// <summary>255 where there is a label, and 0 elsewhere.</summary>
internal readonly unsafe struct MaskWriter<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(byte);

    public static bool ReadsLabels => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* destination, int label) => Vector512.Create((byte)(-label >> 31)).Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* destination, int* labels, ulong starts, ulong mask, int* spare)
    {
        Int32Writer<TSimd>.Expand((byte*)spare, labels, starts, mask, spare);
        RowBits.Unpack(~TSimd.Match(spare, 0), destination, 64);
    }
}

/// <summary>255 at every pixel of a run, for when no component was dropped.</summary>
internal readonly unsafe struct WholeMaskWriter : IPixelWriter
{
    public static int PixelSize => sizeof(byte);

    public static bool ReadsLabels => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* destination, int label) => Vector512.Create((byte)label).Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* destination, int* labels, ulong starts, ulong mask, int* spare) =>
        RowBits.Unpack(mask, destination, 64);
}
