using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;

namespace Ccl.Core.Labeling.Strips;

/// <summary>
/// The box, area and coordinate sums of a set of pixels, wide enough for any image whose area fits 63 bits.
/// </summary>
internal struct LongSums
{
    private Int128 sumX;
    private Int128 sumY;
    private long top;
    private long bottom;
    private int left;
    private int right;

    /// <summary>From the sums of a piece of a strip that begins at row <paramref name="stripTop"/>.</summary>
    public LongSums(in ComponentSums piece, long stripTop)
    {
        sumX = piece.SumX;
        sumY = piece.SumY + ((Int128)stripTop * piece.Area);
        top = stripTop + piece.Top;
        bottom = stripTop + piece.Bottom;
        left = piece.Left;
        right = piece.Right;
        Area = piece.Area;
    }

    public long Area { get; private set; }

    /// <summary>The same as through a <see cref="LongSums"/>, but in 64 bits where those are enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StripRow ToRow(in ComponentSums whole, long stripTop)
    {
        if (stripTop > int.MaxValue)
        {
            return Far(whole, stripTop);
        }

        return new StripRow(
            whole.Left, whole.Right - whole.Left, stripTop + whole.Top, whole.Bottom - whole.Top, whole.Area,
            (double)whole.SumX / whole.Area, (double)(whole.SumY + (stripTop * whole.Area)) / whole.Area);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static StripRow Far(in ComponentSums sums, long top) => new LongSums(sums, top).ToRow();
    }

    public void Add(in LongSums other)
    {
        sumX += other.sumX;
        sumY += other.sumY;
        top = Math.Min(top, other.top);
        bottom = Math.Max(bottom, other.bottom);
        left = Math.Min(left, other.left);
        right = Math.Max(right, other.right);
        Area += other.Area;
    }

    public readonly StripRow ToRow() => new(left, right - left, top, bottom - top, Area, Mean(sumX), Mean(sumY));

    private readonly double Mean(Int128 sum) => (sum <= long.MaxValue ? (long)sum : (double)sum) / Area;
}
