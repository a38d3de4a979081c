using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>AVX2.</summary>
internal readonly unsafe partial struct Simd256 : ISimd
{
    private static Vector256<int> LowBits => Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);

    private static Vector256<int> HighBits => Vector256.Create(256, 512, 1024, 2048, 4096, 8192, 16384, 32768);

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
    public static void Spread(int* destination, int* label, ulong* mask)
    {
        Vector256<int> labels = Avx2.BroadcastScalarToVector256(label);
        Spread16(destination, labels, (short*)mask);
        Spread16(destination + 16, labels, (short*)mask + 1);
        Spread16(destination + 32, labels, (short*)mask + 2);
        Spread16(destination + 48, labels, (short*)mask + 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong* mask)
    {
        byte* steps = RunSteps.Of(0);
        Store16(destination, Runs8(ref labels, ref starts, steps), Runs8(ref labels, ref starts, steps), mask, 0);
        Store16(destination, Runs8(ref labels, ref starts, steps), Runs8(ref labels, ref starts, steps), mask, 1);
        Store16(destination, Runs8(ref labels, ref starts, steps), Runs8(ref labels, ref starts, steps), mask, 2);
        Store16(destination, Runs8(ref labels, ref starts, steps), Runs8(ref labels, ref starts, steps), mask, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(int* upper, int* lower, int* labels, ulong starts, ulong* masks)
    {
        byte* steps = RunSteps.Of(0);
        for (nint quarter = 0; quarter < 4; quarter++)
        {
            Vector256<int> low = Runs8(ref labels, ref starts, steps), high = Runs8(ref labels, ref starts, steps);
            Store16(lower, low, high, masks + 1, quarter);
            Store16(upper, low, high, masks, quarter);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(int* destination, int* labels, ulong starts, ulong mask, int count)
    {
        if (count < 8)
        {
            Simd128.ExpandPart(destination, labels, starts, mask, count);
            return;
        }

        // The last vector overlaps the one before it.
        byte* steps = RunSteps.Of(0);
        int* end = destination + count - 8;
        Vector256<int> last = Avx2.PermuteVar8x32(
            Vector256.Load(labels + ulong.PopCount(starts) - 7),
            Avx2.ConvertToVector256Int32(RunSteps.Of(starts >> (count - 8))));
        Avx2.Sign(last, Vector256.Create((int)(mask >> (count - 8))) & LowBits).Store(end);
        for (; destination < end; destination += 8, mask >>= 8)
        {
            Avx2.Sign(Runs8(ref labels, ref starts, steps), Vector256.Create((int)mask) & LowBits).Store(destination);
        }
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread16(int* destination, Vector256<int> labels, short* mask) =>
        Store16(destination, labels, labels, (ulong*)mask, 0);

    /// <summary>Sign keeps a label where its other operand is positive, and clears it where that is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store16(int* destination, Vector256<int> low, Vector256<int> high, ulong* mask, nint quarter)
    {
        Vector256<int> bits = Avx2.BroadcastScalarToVector256((short*)mask + quarter).AsInt32();
        Avx2.Sign(low, bits & LowBits).Store(destination + (16 * quarter));
        Avx2.Sign(high, bits & HighBits).Store(destination + (16 * quarter) + 8);
    }

    /// <summary>The labels of the next eight pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Runs8(ref int* labels, ref ulong starts, byte* steps)
    {
        ulong own = (byte)starts;
        starts >>= 8;
        labels += ulong.PopCount(own);
        return Avx2.PermuteVar8x32(Vector256.Load(labels - 7), Avx2.ConvertToVector256Int32(steps + (8 * own)));
    }
}
