using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>A kind of store, as a type.</summary>
internal unsafe interface IStore
{
    static abstract void Put(Vector256<int> labels, int* destination);
}

internal readonly unsafe struct PlainStore : IStore
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(Vector256<int> labels, int* destination) => labels.Store(destination);
}

/// <summary>Writes past the caches, which spares reading each line that it replaces. Needs 32-byte alignment.</summary>
internal readonly unsafe struct StreamingStore : IStore
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(Vector256<int> labels, int* destination) =>
        Avx.StoreAlignedNonTemporal(destination, labels);
}

/// <summary>The methods of <see cref="ISimd"/> that write labels, in AVX2, for either store.</summary>
internal static unsafe class Stores256<TStore>
    where TStore : struct, IStore
{
    private static Vector256<int> LowBits => Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);

    private static Vector256<int> HighBits => Vector256.Create(256, 512, 1024, 2048, 4096, 8192, 16384, 32768);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(int* destination, int label)
    {
        Vector256<int> labels = Vector256.Create(label);
        for (int i = 0; i < 64; i += 32)
        {
            TStore.Put(labels, destination + i);
            TStore.Put(labels, destination + i + 8);
            TStore.Put(labels, destination + i + 16);
            TStore.Put(labels, destination + i + 24);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(int* destination, int* label, ulong* mask)
    {
        Vector256<int> labels = Avx2.BroadcastScalarToVector256(label);
        Store16(destination, labels, labels, mask, 0);
        Store16(destination, labels, labels, mask, 1);
        Store16(destination, labels, labels, mask, 2);
        Store16(destination, labels, labels, mask, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong* mask)
    {
        byte* steps = RunSteps.Of(0);
        Expand16(destination, ref labels, ref starts, steps, mask, 0);
        Expand16(destination, ref labels, ref starts, steps, mask, 1);
        Expand16(destination, ref labels, ref starts, steps, mask, 2);
        Expand16(destination, ref labels, ref starts, steps, mask, 3);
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

        // The last vector may overlap the one before it, and is then not aligned.
        byte* steps = RunSteps.Of(0);
        int* end = destination + count - 8;
        Vector256<int> last = Avx2.PermuteVar8x32(
            Vector256.Load(labels + ulong.PopCount(starts) - 7),
            Avx2.ConvertToVector256Int32(RunSteps.Of(starts >> (count - 8))));
        last = Avx2.Sign(last, Vector256.Create((int)(mask >> (count - 8))) & LowBits);
        for (; destination < end; destination += 8, mask >>= 8)
        {
            Vector256<int> runs = Runs8(ref labels, ref starts, steps);
            TStore.Put(Avx2.Sign(runs, Vector256.Create((int)mask) & LowBits), destination);
        }

        if (typeof(TStore) == typeof(PlainStore) || destination != end)
        {
            last.Store(end);
        }
        else
        {
            TStore.Put(last, end);
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Expand16(int* to, ref int* labels, ref ulong starts, byte* steps, ulong* mask, nint quarter)
    {
        Vector256<int> low = Runs8(ref labels, ref starts, steps);
        Store16(to, low, Runs8(ref labels, ref starts, steps), mask, quarter);
    }

    /// <summary>Sign keeps a label where its other operand is positive, and clears it where that is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store16(int* destination, Vector256<int> low, Vector256<int> high, ulong* mask, nint quarter)
    {
        Vector256<int> bits = Avx2.BroadcastScalarToVector256((short*)mask + quarter).AsInt32();
        TStore.Put(Avx2.Sign(low, bits & LowBits), destination + (16 * quarter));
        TStore.Put(Avx2.Sign(high, bits & HighBits), destination + (16 * quarter) + 8);
    }
}
