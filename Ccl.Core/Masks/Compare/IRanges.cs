using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Masks.Compare;

/// <summary>The comparison with a <see cref="RangeTable"/>, at one vector width.</summary>
internal unsafe interface IRanges
{
    /// <summary>Which of 64 bytes, 16-bit integers or floats lie outside their ranges.</summary>
    static abstract ulong Outside<T>(T* elements, T* table)
        where T : unmanaged;

    /// <summary>Which of 64 groups of elements, each as large as a <typeparamref name="TGroup"/>, have one outside its range.</summary>
    static abstract ulong AnyOutside<T, TGroup>(TGroup* groups, T* table)
        where T : unmanaged
        where TGroup : unmanaged;
}

internal readonly unsafe struct Ranges128 : IRanges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside<T>(T* elements, T* table)
        where T : unmanaged
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += Vector128<T>.Count)
        {
            bits |= (ulong)Test(elements + i, table + i).ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AnyOutside<T, TGroup>(TGroup* groups, T* table)
        where T : unmanaged
        where TGroup : unmanaged
    {
        ulong inside = 0;
        for (int i = 0; i < 64; i += Vector128<TGroup>.Count)
        {
            Vector128<TGroup> outside = Test((T*)(groups + i), table).As<T, TGroup>();
            inside |= (ulong)Vector128.Equals(outside, default).ExtractMostSignificantBits() << i;
        }

        return ~inside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Test<T>(T* elements, T* table)
        where T : unmanaged
    {
        Vector128<T> values = Vector128.Load(elements);
        Vector128<T> first = Vector128.Load(table);
        Vector128<T> second = Vector128.Load((T*)((byte*)table + RangeTable.Second));
        return sizeof(T) == 1 ? Vector128.GreaterThan((values + first).AsSByte(), second.AsSByte()).As<sbyte, T>()
            : sizeof(T) == 2 ? Vector128.GreaterThan((values + first).AsInt16(), second.AsInt16()).As<short, T>()
            : ~(Vector128.GreaterThanOrEqual(values, first) & Vector128.LessThanOrEqual(values, second));
    }
}

internal readonly unsafe struct Ranges256 : IRanges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside<T>(T* elements, T* table)
        where T : unmanaged
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += Vector256<T>.Count)
        {
            bits |= (ulong)Test(elements + i, table + i).ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AnyOutside<T, TGroup>(TGroup* groups, T* table)
        where T : unmanaged
        where TGroup : unmanaged
    {
        ulong inside = 0;
        for (int i = 0; i < 64; i += Vector256<TGroup>.Count)
        {
            Vector256<TGroup> outside = Test((T*)(groups + i), table).As<T, TGroup>();
            inside |= (ulong)Vector256.Equals(outside, default).ExtractMostSignificantBits() << i;
        }

        return ~inside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Test<T>(T* elements, T* table)
        where T : unmanaged
    {
        Vector256<T> values = Vector256.Load(elements);
        Vector256<T> first = Vector256.Load(table);
        Vector256<T> second = Vector256.Load((T*)((byte*)table + RangeTable.Second));
        return sizeof(T) == 1 ? Vector256.GreaterThan((values + first).AsSByte(), second.AsSByte()).As<sbyte, T>()
            : sizeof(T) == 2 ? Vector256.GreaterThan((values + first).AsInt16(), second.AsInt16()).As<short, T>()
            : ~(Vector256.GreaterThanOrEqual(values, first) & Vector256.LessThanOrEqual(values, second));
    }
}

internal readonly unsafe struct Ranges512 : IRanges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside<T>(T* elements, T* table)
        where T : unmanaged
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += Vector512<T>.Count)
        {
            bits |= Test(elements + i, table + i).ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AnyOutside<T, TGroup>(TGroup* groups, T* table)
        where T : unmanaged
        where TGroup : unmanaged
    {
        ulong inside = 0;
        for (int i = 0; i < 64; i += Vector512<TGroup>.Count)
        {
            Vector512<TGroup> outside = Test((T*)(groups + i), table).As<T, TGroup>();
            inside |= Vector512.Equals(outside, default).ExtractMostSignificantBits() << i;
        }

        return ~inside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Test<T>(T* elements, T* table)
        where T : unmanaged
    {
        Vector512<T> values = Vector512.Load(elements);
        Vector512<T> first = Vector512.Load(table);
        Vector512<T> second = Vector512.Load((T*)((byte*)table + RangeTable.Second));
        return sizeof(T) == 1 ? Vector512.GreaterThan((values + first).AsSByte(), second.AsSByte()).As<sbyte, T>()
            : sizeof(T) == 2 ? Vector512.GreaterThan((values + first).AsInt16(), second.AsInt16()).As<short, T>()
            : ~(Vector512.GreaterThanOrEqual(values, first) & Vector512.LessThanOrEqual(values, second));
    }
}
