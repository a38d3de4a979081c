using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks;

/// <summary>An image of one bit a pixel, in rows <paramref name="pitch"/> words apart. The gap after each row is kept zero.</summary>
internal readonly unsafe struct BitPlane(ulong* origin, nint pitch, int width)
{
    /// <summary>The words in a cache line, and in the widest vector.</summary>
    public const int LineWords = 8;

    public nint Pitch => pitch;

    public int Width => width;

    public static nint WholeLines(nint words) => (words + LineWords - 1) & -LineWords;

    /// <summary>Room for <paramref name="words"/>, starting on a cache line.</summary>
    public static ulong* ReserveAligned(NativeBuffer<ulong> buffer, long words)
    {
        const int LineBytes = LineWords * sizeof(ulong);
        return (ulong*)(((nint)buffer.Reserve(words + LineWords) + LineBytes - 1) & -LineBytes);
    }

    public ulong* Row(nint y) => origin + (y * pitch);

    public Plane AsPlane() => new(origin, pitch * sizeof(ulong), sizeof(ulong));

    /// <summary>Zeroes all that lies past the width, in rows <paramref name="top"/> to <paramref name="bottom"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ClearGaps(nint top, nint bottom)
    {
        nint whole = width / 64, step = pitch;
        ulong kept = (1UL << width) - 1;
        for (ulong* row = Row(top), end = Row(bottom); row < end; row += step)
        {
            ulong mask = kept;
            for (nint i = whole; i < step; i++)
            {
                row[i] &= mask;
                mask = 0;
            }
        }
    }
}
