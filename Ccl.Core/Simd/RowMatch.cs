using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Simd;

/// <summary>
/// Compares the 64 elements from x in a row of a given length, never touching one outside it. Bits past it are zero.
/// </summary>
internal static unsafe class RowMatch<TSimd, T>
    where TSimd : struct, ISimd
    where T : unmanaged, INumberBase<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Equal(T* row, T* other, nint x, nint length)
    {
        nint from = Math.Min(x, length - 64);
        return length < 64 ? Narrow(row, other, default, isPairwise: true, length)
            : x < length ? TSimd.Match(row + from, other + from) >> (int)(x - from)
            : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Equal(T* row, T value, nint x, nint length)
    {
        nint from = Math.Min(x, length - 64);
        return length < 64
            ? Narrow(row, row, value, isPairwise: false, length)
            : TSimd.Match(row + from, value) >> (int)(x - from);
    }

    /// <summary>Which elements equal the one that is one to their left in <paramref name="other"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong EqualToLeft(T* row, T* other, nint x, nint length)
    {
        int isFirst = x == 0 ? 1 : 0;
        return Equal(row + 1, other, x - 1 + isFirst, length - 1) << isFirst;
    }

    /// <summary>Prefetches 64 elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AskFor(byte* elements) => Prefetch.Lines(elements, sizeof(T));

    /// <summary>Inlined, since a call would cost the loops over wide rows their registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Narrow(T* row, T* other, T value, bool isPairwise, nint length)
    {
        ulong bits = 0;
        nint last = length - Vector128<T>.Count;
        for (nint next = 0; next < length && last >= 0; next += Vector128<T>.Count)
        {
            nint x = Math.Min(next, last);
            Vector128<T> wanted = isPairwise ? Vector128.Load(other + x) : Vector128.Create(value);
            bits |= (ulong)Vector128.Equals(Vector128.Load(row + x), wanted).ExtractMostSignificantBits() << (int)x;
        }

        for (nint x = 0; x < length && last < 0; x++)
        {
            bits |= (row[x] == (isPairwise ? other[x] : value) ? 1UL : 0UL) << (int)x;
        }

        return bits;
    }
}
