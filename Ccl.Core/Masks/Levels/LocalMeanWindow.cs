using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Levels;

/// <summary>Compares rows of bytes with the means of the blocks round them, as the blocks slide down.</summary>
/// <remarks>
/// It keeps each block's sum. A row further down, that changes by a sum along the row, which is a running sum of what
/// comes in at the right less what goes out at the left. So no cost depends on the block's size. Nothing is divided:
/// round(sum / area) &lt; pixel + offset just when sum + area / 2 - area * offset &lt; area * pixel.
/// </remarks>
internal readonly unsafe struct LocalMeanWindow<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    private readonly int* columns;

    // For a vector's worth of pixels: the sums of pixels 0, 4, 8..., then of 1, 5, 9..., and so on.
    private readonly int* sums;

    // The entering row less the leaving one, in the even columns and the odd, with its edges repeated beyond them.
    private readonly short* evens, odds;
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
        sums = columns + Padded(width);
        evens = (short*)(sums + Padded(width)) + (Padded(reach) / 2);
        odds = evens + (Padded(width) / 2) + Padded(reach);
        Bounds.Assert(odds + (Padded(width) / 2) + (Padded(reach) / 2) <= scratch + ScratchLength(width, blockSize));
        NativeMemory.Clear(scratch, (nuint)ScratchLength(width, blockSize) * sizeof(int));
    }

    private static int Lanes => sizeof(TSimd) / sizeof(int);

    public static long ScratchLength(int width, int blockSize) =>
        (5L * Padded(width) / 2) + Padded(Math.Min(blockSize / 2, width));

    /// <summary>Adds a row before the start, several times if it stands in for those beyond the edge.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Add(byte* row, int times)
    {
        int* totals = columns;
        nint x = 0;
        TSimd factor = TSimd.Repeat(times);
        for (nint last = width - Lanes; x <= last; x += Lanes)
        {
            TSimd pixels = TSimd.LoadWidened(row + x);
            pixels = times == 1 ? pixels : TSimd.Multiply<int>(pixels, factor);
            TSimd.Store(totals + x, TSimd.Add<int>(TSimd.Load(totals + x), pixels));
        }

        for (; x < width; x++)
        {
            totals[x] += row[x] * times;
        }
    }

    /// <summary>Sums the blocks of the rows that have been added.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Start()
    {
        long sum = SumLeftOfRow();
        for (nint x = 0; fitsInt32 && x < width; x++)
        {
            sum += StepTo(x);
            nint within = x & (sizeof(TSimd) - 1);
            sums[x - within + ((within & 3) * Lanes) + (within >> 2)] = (int)sum;
        }
    }

    /// <summary>
    /// Moves down a row, and sets the bits of its pixels that are above, inverted by <paramref name="flip"/>. Those
    /// past the width are left to be cleared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slide(byte* entering, byte* leaving, byte* row, ulong* words, ulong flip)
    {
        if (!fitsInt32)
        {
            Add(entering, 1);
            Add(leaving, -1);
            CompareHuge(row, words, flip);
            return;
        }

        // The last pixels are copied, so that nothing past a row is read.
        byte* ends = stackalloc byte[3 * sizeof(TSimd)];
        nint whole = width & -sizeof(TSimd), spare = width - whole;
        FindChanges(entering, leaving, 0, whole);
        if (spare != 0)
        {
            Unsafe.CopyBlockUnaligned(ends, row + whole, (uint)spare);
            Unsafe.CopyBlockUnaligned(ends + sizeof(TSimd), entering + whole, (uint)spare);
            Unsafe.CopyBlockUnaligned(ends + (2 * sizeof(TSimd)), leaving + whole, (uint)spare);
            FindChanges(ends + sizeof(TSimd), ends + (2 * sizeof(TSimd)), whole, spare);
        }

        RepeatEdges();
        TSimd change = Compare(row, 0, whole, ChangeLeftOfRow(), (byte*)words, flip);
        if (spare != 0)
        {
            Compare(ends, whole, spare, change, (byte*)words, flip);
        }
    }

    private static nint Padded(nint length) => (length + 256) & -128;

    /// <summary>Adds to a vector of sums, and tells which are then under their pixel's product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Update(int* place, TSimd change, TSimd product)
    {
        TSimd sum = TSimd.Add<int>(TSimd.Load(place), change);
        TSimd.Store(place, sum);
        return TSimd.Above<int>(product, sum);
    }

    /// <summary>The change in column <paramref name="x"/>, followed by that in every second one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private short* ChangeAt(nint x)
    {
        Bounds.Assert(x >= -reach - 1 && x <= width + reach + 1);
        return ((x & 1) == 0 ? evens : odds) + (x >> 1);
    }

    [MethodImpl(Compile.HotLoop)]
    private void FindChanges(byte* entering, byte* leaving, nint first, nint count)
    {
        byte* even = (byte*)evens + first, odd = (byte*)odds + first;
        TSimd lowBytes = TSimd.Repeat<short>(255);
        for (nint x = 0; x < count; x += sizeof(TSimd))
        {
            Prefetch.Line(entering + x + 4096);
            TSimd a = TSimd.Load(entering + x), b = TSimd.Load(leaving + x);
            TSimd.Store(even + x, TSimd.Subtract<short>(a & lowBytes, b & lowBytes));
            TSimd.Store(odd + x, TSimd.Subtract<short>(TSimd.ShiftRight<ushort>(a, 8), TSimd.ShiftRight<ushort>(b, 8)));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void RepeatEdges()
    {
        TSimd left = TSimd.Repeat(*evens), right = TSimd.Repeat(*ChangeAt(width - 1));
        short* next = ChangeAt(width), nextButOne = ChangeAt(width + 1);
        for (nint i = 0; i <= reach / 2; i += 2 * Lanes)
        {
            TSimd.Store(evens - i - (2 * Lanes), left);
            TSimd.Store(odds - i - (2 * Lanes), left);
            TSimd.Store(next + i, right);
            TSimd.Store(nextButOne + i, right);
        }
    }

    /// <summary>The change in the sum of the block round column -1, in each element.</summary>
    [MethodImpl(Compile.HotLoop)]
    private TSimd ChangeLeftOfRow()
    {
        TSimd some = default, ones = TSimd.Repeat<short>(1);
        nint x = 0;
        for (; x + sizeof(TSimd) <= reach; x += sizeof(TSimd))
        {
            TSimd pairs = TSimd.Add<short>(TSimd.Load((byte*)evens + x), TSimd.Load((byte*)odds + x));
            some = TSimd.Add<int>(some, TSimd.MultiplyShortPairs(pairs, ones));
        }

        nint rest = ((radius + 1) * *evens) + ((radius - reach) * *ChangeAt(width - 1));
        for (; x < reach; x++)
        {
            rest += *ChangeAt(x);
        }

        return TSimd.Add<int>(TSimd.RepeatLast(TSimd.RunningSum(some)), TSimd.Repeat((int)rest));
    }

    /// <summary>Takes the change in the block before the first pixel's, and returns that in the last one's.</summary>
    [MethodImpl(Compile.HotLoop)]
    private TSimd Compare(byte* pixels, nint first, nint count, TSimd before, byte* bits, ulong flip)
    {
        byte* evenIn = (byte*)ChangeAt(first + reach), evenOut = (byte*)ChangeAt(first - reach - 1);
        byte* oddIn = (byte*)ChangeAt(first + reach + 1), oddOut = (byte*)ChangeAt(first - reach);
        int* place = sums + first;
        bits += first / 8;
        bool isShort = area <= short.MaxValue;
        TSimd areas = TSimd.Repeat((int)area), highAreas = TSimd.ShiftLeft<int>(areas, 16);
        TSimd inOrder = TSimd.RepeatLane(0x0D0905010C080400, 0x0F0B07030E0A0602);
        for (nint x = 0; x < count; x += sizeof(TSimd), place += sizeof(TSimd), bits += sizeof(TSimd) / 8)
        {
            // An element stands for four pixels. Only the fourth's change takes a running sum.
            TSimd even = TSimd.Subtract<short>(TSimd.Load(evenIn + x), TSimd.Load(evenOut + x));
            TSimd odd = TSimd.Subtract<short>(TSimd.Load(oddIn + x), TSimd.Load(oddOut + x));
            TSimd pairs = TSimd.Add<short>(even, odd);
            TSimd running = TSimd.RunningSum(TSimd.MultiplyShortPairs(pairs, TSimd.Repeat<short>(1)));
            TSimd fourth = TSimd.Add<int>(before, running);
            before = TSimd.Add<int>(before, TSimd.RepeatLast(running));
            TSimd third = TSimd.Subtract<int>(fourth, TSimd.ShiftRight<int>(odd, 16));
            TSimd second = TSimd.Subtract<int>(fourth, TSimd.ShiftRight<int>(pairs, 16));
            TSimd start = TSimd.Subtract<int>(second, TSimd.MultiplyShortPairs(odd, TSimd.Repeat(1)));

            even = TSimd.Load(pixels + x) & TSimd.Repeat<short>(255);
            odd = TSimd.ShiftRight<ushort>(TSimd.Load(pixels + x), 8);
            TSimd a, b, c, d;
            if (isShort)
            {
                a = TSimd.MultiplyShortPairs(even, areas);
                b = TSimd.MultiplyShortPairs(odd, areas);
                c = TSimd.MultiplyShortPairs(even, highAreas);
                d = TSimd.MultiplyShortPairs(odd, highAreas);
            }
            else
            {
                a = TSimd.Multiply<int>(even & TSimd.Repeat(255), areas);
                b = TSimd.Multiply<int>(odd & TSimd.Repeat(255), areas);
                c = TSimd.Multiply<int>(TSimd.ShiftRight<uint>(even, 16), areas);
                d = TSimd.Multiply<int>(TSimd.ShiftRight<uint>(odd, 16), areas);
            }

            a = TSimd.NarrowLanes<short>(Update(place, start, a), Update(place + Lanes, second, b));
            c = TSimd.NarrowLanes<short>(Update(place + (2 * Lanes), third, c), Update(place + (3 * Lanes), fourth, d));
            ulong above = TSimd.Signs<byte>(TSimd.ShuffleLanes(TSimd.NarrowLanes<sbyte>(a, c), inOrder)) ^ flip;
            if (sizeof(TSimd) == 16)
            {
                *(ushort*)bits = (ushort)above;
            }
            else if (sizeof(TSimd) == 32)
            {
                *(uint*)bits = (uint)above;
            }
            else
            {
                *(ulong*)bits = above;
            }
        }

        return before;
    }

    /// <summary>The sum of the block round column -1. The edge columns stand in for all beyond them.</summary>
    [MethodImpl(Compile.HotLoop)]
    private long SumLeftOfRow()
    {
        long sum = bias + ((radius + 1L) * columns[0]) + ((long)(radius - reach) * columns[width - 1]);
        for (nint x = 0; x < reach; x++)
        {
            sum += columns[x];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepTo(nint x) => columns[Math.Min(x + reach, width - 1)] - columns[Math.Max(x - reach - 1, 0)];

    /// <summary>For a block whose sum needs 64 bits.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void CompareHuge(byte* row, ulong* words, ulong flip)
    {
        long sum = SumLeftOfRow();
        for (nint x = 0; x < width; words++)
        {
            ulong bits = 0;
            for (nint end = Math.Min(x + 64, width); x < end; x++)
            {
                sum += StepTo(x);
                bits |= (ulong)(sum - (area * row[x])) >> 63 << (int)x;
            }

            *words = bits ^ flip;
        }
    }
}
