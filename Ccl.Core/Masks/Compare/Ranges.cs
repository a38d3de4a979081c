using System.Runtime.CompilerServices;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Compare;

/// <summary>The comparison with a <see cref="RangeTable"/>, of bytes, 16-bit integers or floats.</summary>
internal static unsafe class Ranges<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>Which of 64 elements lie outside their ranges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside<T>(T* elements, T* table)
        where T : unmanaged
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += sizeof(TSimd) / sizeof(T))
        {
            bits |= TSimd.Signs<T>(Test(TSimd.Load(elements + i), table + i)) << i;
        }

        return bits;
    }

    /// <summary>
    /// Which of 64 groups, each as large as a <typeparamref name="TGroup"/>, have an element outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AnyOutside<T, TGroup>(TGroup* groups, T* table)
        where T : unmanaged
        where TGroup : unmanaged
    {
        ulong inside = 0;
        for (int i = 0; i < 64; i += sizeof(TSimd) / sizeof(TGroup))
        {
            inside |= TSimd.Signs<TGroup>(TSimd.Equal<TGroup>(Test(TSimd.Load(groups + i), table), default)) << i;
        }

        return ~inside;
    }

    /// <summary>All ones in each element that is outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TSimd Test<T>(TSimd values, T* table)
        where T : unmanaged
    {
        TSimd first = TSimd.Load(table), second = TSimd.Load((byte*)table + RangeTable.Second);
        return sizeof(T) == 1 ? TSimd.Above<sbyte>(TSimd.Add<sbyte>(values, first), second)
            : sizeof(T) == 2 ? TSimd.Above<short>(TSimd.Add<short>(values, first), second)
            : (TSimd.AtLeast<float>(values, first) & TSimd.AtLeast<float>(second, values)) ^ TSimd.Repeat(-1);
    }
}
