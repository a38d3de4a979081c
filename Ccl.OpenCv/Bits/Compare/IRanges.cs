using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.OpenCv.Bits.Compare;

/// <summary>The comparison with a <see cref="RangeTable"/>, at one vector width.</summary>
internal unsafe interface IRanges
{
    /// <summary>Which of 64 bytes, 16-bit integers or floats lie outside their ranges.</summary>
    static abstract ulong Outside<T>(T* elements, T* table)
        where T : unmanaged;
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
            Vector128<T> values = Vector128.Load(elements + i);
            Vector128<T> first = Vector128.Load(table + i);
            Vector128<T> second = Vector128.Load((T*)((byte*)(table + i) + RangeTable.Second));
            Vector128<T> outside =
                sizeof(T) == 1 ? Vector128.GreaterThan((values + first).AsSByte(), second.AsSByte()).As<sbyte, T>()
                : sizeof(T) == 2 ? Vector128.GreaterThan((values + first).AsInt16(), second.AsInt16()).As<short, T>()
                : ~(Vector128.GreaterThanOrEqual(values, first) & Vector128.LessThanOrEqual(values, second));
            bits |= (ulong)outside.ExtractMostSignificantBits() << i;
        }

        return bits;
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
            Vector256<T> values = Vector256.Load(elements + i);
            Vector256<T> first = Vector256.Load(table + i);
            Vector256<T> second = Vector256.Load((T*)((byte*)(table + i) + RangeTable.Second));
            Vector256<T> outside =
                sizeof(T) == 1 ? Vector256.GreaterThan((values + first).AsSByte(), second.AsSByte()).As<sbyte, T>()
                : sizeof(T) == 2 ? Vector256.GreaterThan((values + first).AsInt16(), second.AsInt16()).As<short, T>()
                : ~(Vector256.GreaterThanOrEqual(values, first) & Vector256.LessThanOrEqual(values, second));
            bits |= (ulong)outside.ExtractMostSignificantBits() << i;
        }

        return bits;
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
            Vector512<T> values = Vector512.Load(elements + i);
            Vector512<T> first = Vector512.Load(table + i);
            Vector512<T> second = Vector512.Load((T*)((byte*)(table + i) + RangeTable.Second));
            Vector512<T> outside =
                sizeof(T) == 1 ? Vector512.GreaterThan((values + first).AsSByte(), second.AsSByte()).As<sbyte, T>()
                : sizeof(T) == 2 ? Vector512.GreaterThan((values + first).AsInt16(), second.AsInt16()).As<short, T>()
                : ~(Vector512.GreaterThanOrEqual(values, first) & Vector512.LessThanOrEqual(values, second));
            bits |= outside.ExtractMostSignificantBits() << i;
        }

        return bits;
    }
}
