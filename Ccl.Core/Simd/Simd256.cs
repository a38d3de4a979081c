using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>AVX2.</summary>
internal readonly unsafe partial struct Simd256 : ISimd
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T value)
        where T : unmanaged
    {
        Vector256<T> wanted = Vector256.Create(value);
        return Match32(elements, elements, wanted, isPairwise: false) | (Match32(elements + 32, elements, wanted, isPairwise: false) << 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T* others)
        where T : unmanaged =>
        Match32(elements, others, default, isPairwise: true) | (Match32(elements + 32, others + 32, default, isPairwise: true) << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(int* destination, int label)
    {
        Vector256<int> labels = Vector256.Create(label);
        for (int i = 0; i < 64; i += 32)
        {
            labels.Store(destination + i);
            labels.Store(destination + i + 8);
            labels.Store(destination + i + 16);
            labels.Store(destination + i + 24);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(int* destination, int label, ulong mask)
    {
        Vector256<int> labels = Vector256.Create(label);
        Spread32(destination, labels, (int)mask);
        Spread32(destination + 32, labels, (int)(mask >> 32));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong mask)
    {
        for (int first = 0; first < 64; first += 32)
        {
            Vector256<int> bits = Vector256.Create((int)mask);
            Expand8(labels, starts, bits, 0).Store(destination + first);
            Expand8(labels, starts, bits, 8).Store(destination + first + 8);
            Expand8(labels, starts, bits, 16).Store(destination + first + 16);
            Expand8(labels, starts, bits, 24).Store(destination + first + 24);
            labels += (uint)BitOperations.PopCount((uint)starts);
            starts >>= 32;
            mask >>= 32;
        }
    }

    /// <summary>
    /// Packs the verdicts into bytes, so that one extraction serves 32. Packing works within halves, which a permutation undoes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Match32<T>(T* elements, T* others, Vector256<T> wanted, bool isPairwise)
        where T : unmanaged
    {
        if (sizeof(T) == sizeof(byte))
        {
            return Verdicts(elements, others, wanted, isPairwise, 0).ExtractMostSignificantBits();
        }

        if (sizeof(T) == sizeof(short))
        {
            Vector256<sbyte> halves = Avx2.PackSignedSaturate(
                Verdicts(elements, others, wanted, isPairwise, 0).AsInt16(), Verdicts(elements, others, wanted, isPairwise, 16).AsInt16());
            return Avx2.Permute4x64(halves.AsInt64(), 0b11_01_10_00).AsByte().ExtractMostSignificantBits();
        }

        Vector256<short> low = Avx2.PackSignedSaturate(
            Verdicts(elements, others, wanted, isPairwise, 0).AsInt32(), Verdicts(elements, others, wanted, isPairwise, 8).AsInt32());
        Vector256<short> high = Avx2.PackSignedSaturate(
            Verdicts(elements, others, wanted, isPairwise, 16).AsInt32(), Verdicts(elements, others, wanted, isPairwise, 24).AsInt32());
        Vector256<int> quarters = Avx2.PackSignedSaturate(low, high).AsInt32();
        return Avx2.PermuteVar8x32(quarters, Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsByte().ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Verdicts<T>(T* elements, T* others, Vector256<T> wanted, bool isPairwise, int first)
        where T : unmanaged => Vector256.Equals(Vector256.Load(elements + first), isPairwise ? Vector256.Load(others + first) : wanted);

    /// <summary>Sign keeps a label where its other operand is positive, so the top bit must not be used where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread32(int* destination, Vector256<int> labels, int mask)
    {
        Vector256<int> low = Vector256.Create(mask), high = low >>> 16;
        Vector256<int> first = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128),
            second = Vector256.Create(256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        Avx2.Sign(labels, low & first).Store(destination);
        Avx2.Sign(labels, low & second).Store(destination + 8);
        Avx2.Sign(labels, high & first).Store(destination + 16);
        Avx2.Sign(labels, high & second).Store(destination + 24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Expand8(int* labels, ulong starts, Vector256<int> bits, int first)
    {
        Vector256<int> runs = Vector256.Load(labels + (uint)BitOperations.PopCount(starts << (63 - first)));
        Vector256<int> steps = Avx2.ConvertToVector256Int32(RunSteps.Of(starts >> first));
        Vector256<uint> toSign = Vector256.Create(31u, 30, 29, 28, 27, 26, 25, 24) - Vector256.Create((uint)first);
        return Avx2.PermuteVar8x32(runs, steps) & (Avx2.ShiftLeftLogicalVariable(bits, toSign) >> 31);
    }
}
