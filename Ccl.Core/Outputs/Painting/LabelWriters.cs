using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

internal readonly unsafe struct Int32Writer<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(int);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* to, int label) => TSimd.Fill((int*)to, label);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(byte* to, int* label, ulong* mask, int* spare) => TSimd.Spread((int*)to, label, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* to, int* labels, ulong starts, ulong* mask, int* spare) =>
        TSimd.Expand((int*)to, labels, starts, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(byte* upper, byte* lower, int* labels, ulong starts, ulong* masks, int* spare) =>
        TSimd.ExpandPair((int*)upper, (int*)lower, labels, starts, masks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(byte* to, int* labels, ulong starts, ulong mask, int count, int* spare) =>
        TSimd.ExpandPart((int*)to, labels, starts, mask, count);
}

/// <summary>Writes labels by <see cref="StreamingStore"/>. Memory sets its pace, so it has one width.</summary>
internal readonly unsafe struct StreamingWriter : IPixelWriter
{
    public static int PixelSize => sizeof(int);

    public static bool Streams => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* to, int label) => Stores256<StreamingStore>.Fill((int*)to, label);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(byte* to, int* label, ulong* mask, int* spare) =>
        Stores256<StreamingStore>.Spread((int*)to, label, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* to, int* labels, ulong starts, ulong* mask, int* spare) =>
        Stores256<StreamingStore>.Expand((int*)to, labels, starts, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(byte* upper, byte* lower, int* labels, ulong starts, ulong* masks, int* spare) =>
        Stores256<StreamingStore>.ExpandPair((int*)upper, (int*)lower, labels, starts, masks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(byte* to, int* labels, ulong starts, ulong mask, int count, int* spare) =>
        Stores256<StreamingStore>.ExpandPart((int*)to, labels, starts, mask, count);
}

internal readonly unsafe struct UInt16Writer<TSimd> : IPixelWriter
    where TSimd : struct, ISimd
{
    public static int PixelSize => sizeof(ushort);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(byte* to, int label)
    {
        Vector256<ushort> labels = Vector256.Create((ushort)label);
        labels.Store((ushort*)to);
        labels.Store((ushort*)to + 16);
        labels.Store((ushort*)to + 32);
        labels.Store((ushort*)to + 48);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(byte* to, int* label, ulong* mask, int* spare)
    {
        Vector256<ushort> labels = Vector256.Create((ushort)*label);
        Vector256<ushort> each =
            Vector256.Create((ushort)1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        for (int i = 0; i < 4; i++)
        {
            Vector256<ushort> isSet = Vector256.Equals(Vector256.Create(((ushort*)mask)[i]) & each, each);
            (labels & isSet).Store((ushort*)to + (16 * i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(byte* to, int* labels, ulong starts, ulong* mask, int* spare)
    {
        TSimd.Expand(spare, labels, starts, mask);
        Narrow((uint*)spare, (ushort*)to, 64);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(byte* upper, byte* lower, int* labels, ulong starts, ulong* masks, int* spare)
    {
        for (int row = 1; row >= 0; row--, lower = upper)
        {
            Expand(lower, labels, starts, masks + row, spare);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(byte* to, int* labels, ulong starts, ulong mask, int count, int* spare)
    {
        TSimd.ExpandPart(spare, labels, starts, mask, count);
        Narrow((uint*)spare, (ushort*)to, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Narrow(uint* wide, ushort* to, nint count)
    {
        nint i = 0;
        for (; i + 8 <= count; i += 8)
        {
            Vector128.Narrow(Vector128.Load(wide + i), Vector128.Load(wide + i + 4)).Store(to + i);
        }

        for (; i < count; i++)
        {
            to[i] = (ushort)wide[i];
        }
    }
}
