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
        return Match32(elements, elements, wanted, isPairwise: false)
            | (Match32(elements + 32, elements, wanted, isPairwise: false) << 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T* others)
        where T : unmanaged =>
        Match32(elements, others, default, isPairwise: true)
            | (Match32(elements + 32, others + 32, default, isPairwise: true) << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(int* destination, int label) => Stores256<PlainStore>.Fill(destination, label);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(int* destination, int* label, ulong* mask) =>
        Stores256<PlainStore>.Spread(destination, label, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong* mask) =>
        Stores256<PlainStore>.Expand(destination, labels, starts, mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(int* upper, int* lower, int* labels, ulong starts, ulong* masks) =>
        Stores256<PlainStore>.ExpandPair(upper, lower, labels, starts, masks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(int* destination, int* labels, ulong starts, ulong mask, int count) =>
        Stores256<PlainStore>.ExpandPart(destination, labels, starts, mask, count);

    /// <summary>
    /// Packs the verdicts into bytes, so that one extraction serves 32. Packing works within halves, which a
    /// permutation undoes.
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
                Verdicts(elements, others, wanted, isPairwise, 0).AsInt16(),
                Verdicts(elements, others, wanted, isPairwise, 16).AsInt16());
            return Avx2.Permute4x64(halves.AsInt64(), 0b11_01_10_00).AsByte().ExtractMostSignificantBits();
        }

        Vector256<short> low = Avx2.PackSignedSaturate(
            Verdicts(elements, others, wanted, isPairwise, 0).AsInt32(),
            Verdicts(elements, others, wanted, isPairwise, 8).AsInt32());
        Vector256<short> high = Avx2.PackSignedSaturate(
            Verdicts(elements, others, wanted, isPairwise, 16).AsInt32(),
            Verdicts(elements, others, wanted, isPairwise, 24).AsInt32());
        Vector256<int> quarters = Avx2.PackSignedSaturate(low, high).AsInt32();
        return Avx2.PermuteVar8x32(quarters, Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsByte()
            .ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Verdicts<T>(T* elements, T* others, Vector256<T> wanted, bool isPairwise, int first)
        where T : unmanaged =>
        Vector256.Equals(Vector256.Load(elements + first), isPairwise ? Vector256.Load(others + first) : wanted);
}
