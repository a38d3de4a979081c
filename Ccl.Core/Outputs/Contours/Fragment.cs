using System.Runtime.CompilerServices;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// The part of a contour from where it enters a band to where it leaves, or all of one that stays inside.
/// </summary>
internal unsafe struct Fragment
{
    public const int Unnumbered = -1;

    /// <summary>The pixels at which the direction changes, each packed as a vertex.</summary>
    public long* Corners;

    /// <summary>The fragment in which the contour goes on, or null if this is the whole contour.</summary>
    public Fragment* Next;

    /// <summary>The pixel of its first edge in raster order. That of a contour's first fragment is its start.</summary>
    public long TopPixel;

    /// <summary>Where <see cref="TopPixel"/> stands among the corners, or would stand.</summary>
    public uint TopCorner;

    public uint CornerCount;

    /// <summary>The row for the turn after its last, from the start of the table.</summary>
    public short NextRow;

    /// <summary>The number of its contour.</summary>
    public int Number;

    /// <summary>Whether its first edge in raster order is a right edge, as a hole's is.</summary>
    public bool TopIsRight;

    /// <summary>The kind of its first turn.</summary>
    public byte FirstKind;

    /// <summary>
    /// 1 if the contour goes straight through the first of <see cref="Corners"/>, which is then none.
    /// </summary>
    public byte FirstCorner;

    /// <summary>Takes note of how the contour comes to the edge at which the fragment begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(byte* turns, nint edge, byte* row) => FirstCorner = Unsafe.BitCast<bool, byte>(
        Turn.GoesStraight(Turn.At(Turn.FirstRow(turns, edge), FirstKind), Turn.At(row, FirstKind)));
}
