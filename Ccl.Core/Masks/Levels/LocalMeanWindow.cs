using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Levels;

/// <summary>Compares rows of bytes with the means of the blocks round them, as a block's height of rows slides down.</summary>
/// <remarks>
/// It keeps each column's sum. A block's sum is the difference of two running sums of those, so no cost depends on its size.
/// Nothing is divided: round(sum / area) &lt; pixel + offset just when sum + area / 2 - area * offset &lt; area * pixel.
/// </remarks>
internal readonly unsafe struct LocalMeanWindow<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>A row must be this long, or be followed by readable bytes that make it so.</summary>
    public const int LeastRowBytes = 64;

    private readonly int* columns, running;
    private readonly nint width, radius, reach;
    private readonly long area, bias;
    private readonly bool fitsInt32;

    /// <summary><paramref name="offset"/> is -256 to 256.</summary>
    public LocalMeanWindow(int* scratch, int width, int blockSize, int offset)
    {
        this.width = width;
        radius = blockSize / 2;
        reach = Math.Min(radius, width);
        area = (long)blockSize * blockSize;
        bias = (area / 2) - (area * offset);
        fitsInt32 = area * (256 + Math.Abs(offset)) <= int.MaxValue;
        columns = scratch;
        running = scratch + Padded(width) + Padded(reach);
        new Span<int>(columns, width).Clear();
    }

    private static int Lanes => sizeof(TSimd) / sizeof(int);

    public static long ScratchLength(int width, int blockSize) =>
        2 * (Padded(width) + (long)Padded(Math.Min(blockSize / 2, width)));

    /// <summary>Adds a row to the window, several times if it stands in for those beyond the image's edge.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Add(byte* row, int times)
    {
        int* sums = columns;
        nint x = 0;
        TSimd factor = TSimd.Repeat(times);
        for (nint last = width - Lanes; x <= last; x += Lanes)
        {
            TSimd pixels = TSimd.LoadWidened(row + x);
            pixels = times == 1 ? pixels : TSimd.Multiply<int>(pixels, factor);
            TSimd.Store(sums + x, TSimd.Add<int>(TSimd.Load(sums + x), pixels));
        }

        for (; x < width; x++)
        {
            sums[x] += row[x] * times;
        }
    }

    /// <summary>Moves down a row.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Slide(byte* entering, byte* leaving)
    {
        int* sums = columns, totals = running;
        nint x = 0;
        TSimd before = default;
        for (nint last = width - Lanes; x <= last; x += Lanes)
        {
            TSimd change = TSimd.Subtract<int>(TSimd.LoadWidened(entering + x), TSimd.LoadWidened(leaving + x));
            TSimd column = TSimd.Add<int>(TSimd.Load(sums + x), change), within = TSimd.RunningSum(column);
            TSimd.Store(sums + x, column);
            TSimd.Store(totals + x, TSimd.Add<int>(within, before));
            before = TSimd.Add<int>(before, TSimd.RepeatLast(within));
        }

        for (int total = x == 0 ? 0 : totals[x - 1]; x < width; x++)
        {
            totals[x] = total += sums[x] += entering[x] - leaving[x];
        }
    }

    /// <summary>Sets the bits of the pixels that are above, and inverts them by <paramref name="flip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(byte* row, ulong* words, ulong flip)
    {
        // The edge columns stand in for all beyond them.
        int left = columns[0], right = columns[width - 1];
        long start = bias + ((radius - reach) * ((long)left + right));
        if (!fitsInt32)
        {
            CompareHuge(row, words, flip, start);
            return;
        }

        Ramp(running - reach - 1, reach + 1, -(int)reach * left, left, backwards: true);
        Ramp(running + width, reach, running[width - 1] + right, right, backwards: false);
        nint whole = width / 64, last = Math.Max(0, width - 64);
        CompareWords(row, 0, words, whole, flip, (int)start);
        if (width % 64 != 0)
        {
            CompareWords(row, last, words + whole, 1, flip, (int)start);
            words[whole] >>= (int)((whole * 64) - last);
        }
    }

    private static nint Padded(nint length) => (length + 128) & -64;

    /// <summary>Writes whole vectors, so it overshoots: before the first if it goes backwards, else after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Ramp(int* target, nint count, int first, int step, bool backwards)
    {
        nint excess = backwards ? -count & (Lanes - 1) : 0;
        TSimd values = TSimd.Add<int>(
            TSimd.RunningSum(TSimd.Repeat(step)), TSimd.Repeat(first - (((int)excess + 1) * step)));
        TSimd stride = TSimd.Repeat(step * Lanes);
        for (nint i = -excess; i < count; i += Lanes)
        {
            TSimd.Store(target + i, values);
            values = TSimd.Add<int>(values, stride);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void CompareWords(byte* row, nint x, ulong* words, nint count, ulong flip, int start)
    {
        int* ahead = running + x + reach, behind = running + x - reach - 1;
        TSimd areas = TSimd.Repeat((int)area), starts = TSimd.Repeat(start);
        row += x;
        for (ulong* end = words + count; words < end; words++, row += 64, ahead += 64, behind += 64)
        {
            ulong bits = 0;
            for (int i = 0; i < 64; i += 4 * Lanes)
            {
                int second = i + Lanes, third = i + (2 * Lanes), fourth = i + (3 * Lanes);
                bits |= (Above(row + i, ahead + i, behind + i, areas, starts)
                    | (Above(row + second, ahead + second, behind + second, areas, starts) << Lanes)
                    | (Above(row + third, ahead + third, behind + third, areas, starts) << (2 * Lanes))
                    | (Above(row + fourth, ahead + fourth, behind + fourth, areas, starts) << (3 * Lanes))) << i;
            }

            *words = bits ^ flip;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Above(byte* pixels, int* ahead, int* behind, TSimd areas, TSimd starts)
    {
        TSimd sum = TSimd.Subtract<int>(TSimd.Add<int>(starts, TSimd.Load(ahead)), TSimd.Load(behind));
        return TSimd.Signs<int>(TSimd.Above<int>(TSimd.Multiply<int>(TSimd.LoadWidened(pixels), areas), sum));
    }

    /// <summary>For a block whose sum needs 64 bits.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void CompareHuge(byte* row, ulong* words, ulong flip, long start)
    {
        int* sums = columns;
        nint last = width - 1, side = reach;
        long sum = start + ((side + 1L) * sums[0]), pixels = area;
        for (nint x = 0; x < side; x++)
        {
            sum += sums[x];
        }

        for (nint x = 0; x <= last; words++)
        {
            ulong bits = 0;
            for (nint end = Math.Min(x + 64, last + 1); x < end; x++)
            {
                sum += sums[Math.Min(x + side, last)] - sums[Math.Max(x - side - 1, 0)];
                bits |= (ulong)(sum - (pixels * row[x])) >> 63 << (int)x;
            }

            *words = bits ^ flip;
        }
    }
}
