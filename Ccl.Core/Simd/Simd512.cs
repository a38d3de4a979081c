using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>AVX-512.</summary>
internal readonly unsafe partial struct Simd512 : ISimd
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T value)
        where T : unmanaged
    {
        Vector512<T> wanted = Vector512.Create(value);
        ulong bits = Vector512.Equals(Vector512.Load(elements), wanted).ExtractMostSignificantBits();
        for (int i = Vector512<T>.Count; i < 64; i += Vector512<T>.Count)
        {
            bits |= Vector512.Equals(Vector512.Load(elements + i), wanted).ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T* others)
        where T : unmanaged
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += Vector512<T>.Count)
        {
            bits |= Vector512.Equals(Vector512.Load(elements + i), Vector512.Load(others + i))
                .ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(int* destination, int label)
    {
        Vector512<int> labels = Vector512.Create(label);
        labels.Store(destination);
        labels.Store(destination + 16);
        labels.Store(destination + 32);
        labels.Store(destination + 48);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(int* destination, int* label, ulong* mask)
    {
        Vector512<int> labels = Vector512.Create(*label);
        Keep(labels, *mask, 0).Store(destination);
        Keep(labels, *mask, 16).Store(destination + 16);
        Keep(labels, *mask, 32).Store(destination + 32);
        Keep(labels, *mask, 48).Store(destination + 48);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong* mask)
    {
        Expand16(labels, starts, *mask, 0).Store(destination);
        Expand16(labels, starts, *mask, 16).Store(destination + 16);
        Expand16(labels, starts, *mask, 32).Store(destination + 32);
        Expand16(labels, starts, *mask, 48).Store(destination + 48);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(int* upper, int* lower, int* labels, ulong starts, ulong* masks)
    {
        Expand(lower, labels, starts, masks + 1);
        Expand(upper, labels, starts, masks);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(int* destination, int* labels, ulong starts, ulong mask, int count) =>
        Simd256.ExpandPart(destination, labels, starts, mask, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Expand16(int* labels, ulong starts, ulong mask, int first)
    {
        // The number of set bits in 0 to 7, and in 8 to 15.
        const long Low = 0x0302020102010100, High = 0x0403030203020201;

        // Pixel i is as many runs past the first pixel's as there are starts among pixels 1 to i.
        Vector512<int> later = Vector512.Create((int)(starts >> first))
            & Vector512.Create(0, 2, 6, 14, 30, 62, 126, 254, 510, 1022, 2046, 4094, 8190, 16382, 32766, 65534);
        Vector512<byte> nibbles = ((later | (later << 12)) & Vector512.Create(0x0F0F0F0F)).AsByte();
        Vector512<byte> table = Vector512.Create(Low, High, Low, High, Low, High, Low, High).AsByte();
        Vector512<byte> counts = Avx512BW.Shuffle(table, nibbles);
        Vector512<int> steps = (counts.AsInt32() * Vector512.Create(0x01010101)) >>> 24;

        Vector512<int> runs = Vector512.Load(labels + (uint)BitOperations.PopCount(starts << (63 - first)));
        return Keep(Avx512F.PermuteVar16x32(runs, steps), mask, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Keep(Vector512<int> labels, ulong mask, int first)
    {
        Vector512<int> set = Vector512.Create((int)(mask >> first))
            & Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        return Vector512.ConditionalSelect(Vector512.Equals(set, Vector512<int>.Zero), Vector512<int>.Zero, labels);
    }
}
