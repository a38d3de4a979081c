using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Volumes;

/// <summary>Compares the 64 elements from x in a row of a given length, never touching one outside it. The bits past it are zero.</summary>
internal static unsafe class RowMatch<TSimd, T>
    where TSimd : struct, ISimd
    where T : unmanaged, INumberBase<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Equal(T* row, T* other, nint x, nint length)
    {
        nint from = Math.Min(x, length - 64);
        return length < 64 ? Narrow(row, other, length)
            : x < length ? TSimd.Match(row + from, other + from) >> (int)(x - from)
            : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Equal(T* row, T value, nint x, nint length)
    {
        nint from = Math.Min(x, length - 64);
        return length < 64 ? Narrow(row, value, length) : TSimd.Match(row + from, value) >> (int)(x - from);
    }

    /// <summary>Prefetches 64 elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AskFor(byte* elements)
    {
        for (int line = 0; line < sizeof(T); line++)
        {
            Prefetch.Line(elements + (64 * line));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ulong Narrow(T* row, T* other, nint length)
    {
        ulong bits = 0;
        int x = 0;
        for (; x + Vector128<T>.Count <= length; x += Vector128<T>.Count)
        {
            bits |= (ulong)Vector128.Equals(Vector128.Load(row + x), Vector128.Load(other + x)).ExtractMostSignificantBits() << x;
        }

        for (; x < length; x++)
        {
            bits |= (row[x] == other[x] ? 1UL : 0UL) << x;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ulong Narrow(T* row, T value, nint length)
    {
        T* values = stackalloc T[64];
        new Span<T>(values, 64).Fill(value);
        return Narrow(row, values, length);
    }
}
