using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Runtime;

namespace Ccl.Core.Simd;

/// <summary>Vectors of indices into a table.</summary>
internal static unsafe class Indices
{
    /// <summary>How many go one by one before a vector is tried again.</summary>
    public const int ScalarBatch = 32;

    private static ReadOnlySpan<int> Lanes => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    /// <summary>
    /// Replaces each index by its entry. The table is read up to a vector past the last that is needed.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public static void LookUp(int* indices, int count, int* table)
    {
        for (int* index = indices, end = indices + count; index < end;)
        {
            if (index + Vector<int>.Count <= end && TryLookUp(index, table))
            {
                index += Vector<int>.Count;
                continue;
            }

            for (int* stop = index + Math.Min(end - index, ScalarBatch); index < stop; index++)
            {
                *index = table[(uint)*index];
            }
        }
    }

    /// <summary>Writes up to a vector past the last.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void AddOne(int* indices, int count)
    {
        for (int* index = indices, end = indices + count; index < end; index += Vector<int>.Count)
        {
            (Vector.Load(index) + Vector<int>.One).Store(index);
        }
    }

    /// <summary>Replaces a vector of indices by their entries, if one vector of the table holds them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryLookUp(int* indices, int* table)
    {
        Vector<int> offsets = Vector.Load(indices) - new Vector<int>(*indices), entries = Vector.Load(table + *indices);
        if (Avx2.IsSupported && Vector<int>.Count == 8 && offsets >>> 3 == Vector<int>.Zero)
        {
            Avx2.PermuteVar8x32(entries.AsVector256(), offsets.AsVector256()).Store(indices);
            return true;
        }

        if (!Avx2.IsSupported && (offsets == Vector<int>.Zero || offsets == CountingFrom(0)))
        {
            (offsets == Vector<int>.Zero ? new Vector<int>(entries[0]) : entries).Store(indices);
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> CountingFrom(int first) => Vector.LoadUnsafe(in Lanes[0]) + new Vector<int>(first);
}
