using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Planes;

/// <summary>How a rule's planes, of one bit a pixel, lie in memory.</summary>
/// <remarks>
/// Rows and slices are parted by gaps of zeros, wider than any step reaches. A plane is then one long string of bits,
/// in which a neighbour is a fixed offset away.
/// </remarks>
internal unsafe struct BitLayout
{
    public int Width, Height, Depth;

    /// <summary>The words from one row to the next.</summary>
    public nint Pitch;

    /// <summary>The rows from one slice to the next.</summary>
    public nint SliceRows;

    /// <summary>The words of zeros before the first row and after the last.</summary>
    public nint Margin;

    /// <summary>All of them, with those between slices.</summary>
    public readonly nint Rows => ((Depth - 1) * SliceRows) + Height;

    public readonly nint Words => Rows * Pitch;

    /// <summary>Zeroes the gaps in rows <paramref name="top"/> to <paramref name="bottom"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void ClearGaps(ulong* plane, nint top, nint bottom)
    {
        Bounds.Assert(top >= 0 && bottom <= Rows);
        nint whole = Width / 64, step = Pitch;
        ulong kept = (1UL << Width) - 1;
        for (ulong* row = plane + (top * step), end = plane + (bottom * step); whole < step && row < end; row += step)
        {
            ulong mask = kept;
            for (nint i = whole; i < step; i++)
            {
                row[i] &= mask;
                mask = 0;
            }
        }

        for (nint slice = top - (top % SliceRows); SliceRows > Height && slice + Height < bottom; slice += SliceRows)
        {
            nint first = Math.Max(top, slice + Height), end = Math.Min(bottom, slice + SliceRows);
            NativeMemory.Clear(plane + (first * step), (nuint)((end - first) * step) * sizeof(ulong));
        }
    }
}
