using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>Adds runs to their components' boxes, areas and sums.</summary>
internal static unsafe class RunSums
{
    private const int Block = 64;

    /// <summary>Both lists are read a little past their ends.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Add(RunEnds* runs, int* components, nint count, ComponentSums* table)
    {
        for (; count > 0; count -= Block, runs += Block, components += Block)
        {
            // Updates of one component wait on each other through memory, and most runs tend to belong to one.
            nint length = Math.Min(count, Block);
            ulong rest = ulong.MaxValue >> (Block - (int)length);
            int first = components[length >> 3], middle = components[length >> 1],
                last = components[length - 1 - (length >> 3)];
            if (Avx2.IsSupported && length >= 8 && (first == middle || middle == last || first == last))
            {
                int common = first == last ? first : middle;
                rest &= ~AddAllOf(common, runs, components, length & ~3, table + common);
            }

            for (; rest != 0; rest &= rest - 1)
            {
                nint i = (nint)ulong.TrailingZeroCount(rest);
                RunEnds* run = runs + i;
                ComponentSums* sums = table + (uint)components[i];
                long start = (uint)run->Start, area = (uint)run->End - start;
                sums->GrowBox(BoxOf(Vector128.Load((int*)run)));
                sums->Area += (int)area;
                sums->SumX += ((start + start + area - 1) * area) >> 1;
                sums->SumY += area * (uint)run->Y;
            }
        }
    }

    /// <summary>Adds each run, and the same run in the rows below it.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void AddCopies(RunEnds* runs, int* components, nint count, long rows, ComponentSums* table)
    {
        for (RunEnds* run = runs, end = runs + count; run < end; run++)
        {
            ComponentSums* sums = table + *components++;
            long area = (run->End - run->Start) * rows;
            sums->GrowBox(run->Start, run->End, run->Y, run->Y + (int)rows);
            sums->Area += (int)area;
            sums->SumX += (((long)run->Start + run->End - 1) * area) >> 1;
            sums->SumY += (((2L * run->Y) + rows - 1) * area) >> 1;
        }
    }

    /// <summary>From start, top, end and last row to the form that <see cref="ComponentSums"/> keeps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> BoxOf(Vector128<int> corners) =>
        (Vector128.Shuffle(corners, Vector128.Create(0, 2, 1, 3)) ^ Vector128.Create(0, -1, 0, -1))
            + Vector128.Create(0, 0, 0, -1);

    /// <summary>Sums one component's runs four at a time, in registers. Returns which they were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong AddAllOf(int component, RunEnds* runs, int* components, nint count, ComponentSums* sums)
    {
        Vector256<long> wanted = Vector256.Create((long)component);
        Vector256<uint> notNearest = default, farthest = default;
        Vector256<ulong> area = default, twiceX = default, sumY = default;
        ulong found = 0;
        for (nint i = 0; i < count; i += 4)
        {
            // Each 64-bit lane is one run's (x, y). The unpacking leaves them in the order 0, 2, 1, 3.
            Vector256<long> isWanted = Vector256.Equals(Avx2.ConvertToVector256Int64(components + i), wanted);
            Vector256<ulong> keep = Avx2.Permute4x64(isWanted, 0b11_01_10_00).AsUInt64();
            Vector256<ulong> low = Vector256.Load((ulong*)(runs + i)), high = Vector256.Load((ulong*)(runs + i + 2));
            Vector256<ulong> starts = Avx2.UnpackLow(low, high), ends = Avx2.UnpackHigh(low, high);
            Vector256<ulong> lengths = (ends - starts) & keep;
            notNearest = Vector256.Max(notNearest, Vector256.AndNot(keep, starts).AsUInt32());
            farthest = Vector256.Max(farthest, (ends & keep).AsUInt32());
            area += lengths;
            twiceX += Avx2.Multiply(lengths.AsUInt32(), (starts + ends).AsUInt32());
            sumY += Avx2.Multiply(lengths.AsUInt32(), (starts >> 32).AsUInt32());
            found |= (ulong)isWanted.ExtractMostSignificantBits() << (int)i;
        }

        Vector128<ulong> near = Vector128.Max(notNearest.GetLower(), notNearest.GetUpper()).AsUInt64();
        Vector128<ulong> far = Vector128.Max(farthest.GetLower(), farthest.GetUpper()).AsUInt64();
        Vector128<uint> corners =
            Vector128.Max(Sse2.UnpackLow(near, far).AsUInt32(), Sse2.UnpackHigh(near, far).AsUInt32());
        ulong pixels = Vector256.Sum(area);
        sums->GrowBox(BoxOf(corners.AsInt32() ^ Vector128.Create(-1, -1, 0, 0)));
        sums->Area += (int)pixels;
        sums->SumX += (long)((Vector256.Sum(twiceX) - pixels) >> 1);
        sums->SumY += (long)Vector256.Sum(sumY);
        return found;
    }
}
