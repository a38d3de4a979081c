using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Levels;

/// <summary>One thread's counts of the values of bytes or of 16-bit pixels.</summary>
/// <remarks>
/// What limits a histogram is one store for each count, so many bytes are counted in pairs. A pair's bin is its step
/// from the first to the second, then the first: neighbours differ little, and so the bins that are in use stay in the
/// nearest cache.
/// </remarks>
internal readonly unsafe struct Histogram<TSimd>(uint* bins, int pixelSize, bool inPairs)
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>From this many bytes, pairs save more than their table costs.</summary>
    public const int PairsFrom = 96 * 1024;

    // Lone bytes take turns among tables, so that equal neighbours need not wait for one another.
    private const int Levels = 256, Tables = 4, Pairs = Levels * Levels, Batch = 512;

    /// <summary>The counts, once <see cref="Finish"/> has been called.</summary>
    public Span<uint> Counts => new(bins, pixelSize == 1 ? Levels : Pairs);

    private uint* Bins => bins;

    public static int BinCount(int pixelSize, bool inPairs) =>
        pixelSize != 1 ? Pairs : (Tables * Levels) + (inPairs ? Pairs : 0);

    public void Clear() => new Span<uint>(bins, BinCount(pixelSize, inPairs)).Clear();

    public void Count(byte* pixels, nint count)
    {
        if (pixelSize != 1)
        {
            CountWide((ushort*)pixels, count, bins);
            return;
        }

        nint paired = inPairs ? count & -64 : 0;
        if (paired != 0)
        {
            CountPairs(pixels, paired, bins);
        }

        CountBytes(pixels + paired, count - paired, bins);
    }

    [MethodImpl(Compile.HotLoop)]
    public void Finish()
    {
        if (pixelSize != 1)
        {
            return;
        }

        // The second pixel of a pair is the first plus the step, which may wrap round into the next table.
        for (int step = 0; inPairs && step < Levels; step++)
        {
            uint* firsts = bins + (Tables * Levels) + (step * Levels);
            Add(firsts, bins + step, Levels);
            Add(firsts, bins + (2 * Levels), Levels);
        }

        for (int table = 1; table < Tables; table++)
        {
            Add(bins + (table * Levels), bins, Levels);
        }
    }

    /// <summary>Adds finished counts to these.</summary>
    public void Absorb(in Histogram<TSimd> other) => Add(other.Bins, bins, Counts.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Add(uint* source, uint* target, nint count)
    {
        for (nint i = 0; i < count; i += sizeof(TSimd) / sizeof(uint))
        {
            TSimd.Store(target + i, TSimd.Add<uint>(TSimd.Load(target + i), TSimd.Load(source + i)));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void CountBytes(byte* pixels, nint count, uint* bins)
    {
        byte* end = pixels + count;
        for (; pixels + Tables <= end; pixels += Tables)
        {
            bins[pixels[0]]++;
            (bins + Levels)[pixels[1]]++;
            (bins + (2 * Levels))[pixels[2]]++;
            (bins + (3 * Levels))[pixels[3]]++;
        }

        for (; pixels < end; pixels++)
        {
            bins[*pixels]++;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void CountPairs(byte* pixels, nint count, uint* bins)
    {
        byte* pairs = stackalloc byte[Batch];
        for (byte* end = pixels + count; pixels < end;)
        {
            byte* next = pairs;
            for (; pixels < end && next < pairs + Batch; pixels += 64)
            {
                Prefetch.Line(pixels + 4096);

                // Counts of one bin wait for one another, so a flat stretch is counted at once.
                byte value = *pixels;
                if (TSimd.Match(pixels, value) == ulong.MaxValue)
                {
                    bins[value] += 64;
                    continue;
                }

                for (int i = 0; i < 64; i += sizeof(TSimd))
                {
                    TSimd two = TSimd.Load(pixels + i);
                    TSimd.Store(next + i, TSimd.Subtract<byte>(two, TSimd.ShiftLeft<ushort>(two, 8)));
                }

                next += 64;
            }

            CountSpread((ushort*)pairs, (nint)(next - pairs) / sizeof(ushort), bins + (Tables * Levels));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void CountWide(ushort* pixels, nint count, uint* bins)
    {
        ushort* end = pixels + count;
        for (; pixels + 64 <= end; pixels += 64)
        {
            ushort value = *pixels;
            if (TSimd.Match(pixels, value) == ulong.MaxValue)
            {
                bins[value] += 64;
            }
            else
            {
                CountSpread(pixels, 64, bins);
            }
        }

        for (; pixels < end; pixels++)
        {
            bins[*pixels]++;
        }
    }

    /// <summary>Takes eight distant parts in turn, as near values are often equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountSpread(ushort* values, nint count, uint* bins)
    {
        Bounds.Assert(count % 8 == 0);
        nint part = count >> 3;
        ushort* third = values + (3 * part), sixth = values + (6 * part);
        for (ushort* end = values + part; values < end; values++, third++, sixth++)
        {
            bins[values[0]]++;
            bins[third[0]]++;
            bins[sixth[0]]++;
            bins[values[part]]++;
            bins[third[part]]++;
            bins[sixth[part]]++;
            bins[values[2 * part]]++;
            bins[third[2 * part]]++;
        }
    }
}
