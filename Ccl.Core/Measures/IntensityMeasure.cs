using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Measures;

/// <summary>The range, sum and first moments of a grey image under a component.</summary>
internal sealed unsafe class IntensityMeasure()
    : SummedMeasure<IntensitySums>(MeasureKinds.Intensity, IntensitySums.Empty)
{
    public override bool IsWanted(in LabelRequest request) => request.Intensity.IsPresent;

    public override void Add(RunEnds* runs, int* components, nint count, void* rows, in LabelRequest request)
    {
        if (request.Intensity.ElementSize == sizeof(byte))
        {
            RunIntensity<byte>.Add(runs, components, count, (IntensitySums*)rows, request.Intensity, request.Width);
        }
        else
        {
            RunIntensity<ushort>.Add(runs, components, count, (IntensitySums*)rows, request.Intensity, request.Width);
        }
    }

    protected override void Merge(ref IntensitySums row, in IntensitySums piece)
    {
        row.WeightedX += piece.WeightedX;
        row.WeightedY += piece.WeightedY;
        row.Total += piece.Total;
        row.Min = Math.Min(row.Min, piece.Min);
        row.Max = Math.Max(row.Max, piece.Max);
    }

    protected override void Transpose(ref IntensitySums row) =>
        (row.WeightedX, row.WeightedY) = (row.WeightedY, row.WeightedX);
}

/// <summary>Adds the grey pixels under runs to their components' intensity sums.</summary>
file static unsafe class RunIntensity<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    // A longer run goes in pieces, so that its sums fit their lanes.
    private const int Piece = 1 << 13;

    private static int Lanes => Vector256<T>.Count;

    [MethodImpl(Compile.HotLoop)]
    public static void Add(RunEnds* runs, int* components, nint count, IntensitySums* table, Plane grey, int width)
    {
        for (RunEnds* run = runs, last = runs + count; run < last; run++)
        {
            Bounds.Assert(run->Start >= 0 && run->End <= width);
            IntensitySums* sums = table + *components++;
            T* row = (T*)grey.Row(run->Y);
            ulong total = 0;
            for (long x = run->Start, end; x < run->End; x = end)
            {
                end = Math.Min(x + Piece, run->End);
                total += Avx2.IsSupported && width >= Lanes
                    ? AddVectors(row, (nint)x, (nint)end, width, sums)
                    : AddPixels(row, (nint)x, (nint)end, sums);
            }

            sums->Total += (long)total;
            ulong high = Math.BigMul(total, (uint)run->Y, out ulong low);
            sums->WeightedY += new Int128(high, low);
        }
    }

    /// <summary>Adds all but the total and the weighted row. Returns the total.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static ulong AddPixels(T* row, nint start, nint end, IntensitySums* sums)
    {
        long total = 0, totalOfTotals = 0;
        int min = sums->Min, max = sums->Max;
        for (nint x = start; x < end; x++)
        {
            int value = int.CreateTruncating(row[x]);
            min += (value - min) & ((value - min) >> 31);
            max -= (max - value) & ((max - value) >> 31);
            total += value;
            totalOfTotals += total;
        }

        // The running totals weigh each pixel by its distance from the end.
        sums->WeightedX += (total * end) - totalOfTotals;
        sums->Min = min;
        sums->Max = max;
        return (ulong)total;
    }

    /// <inheritdoc cref="AddPixels"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong AddVectors(T* row, nint x, nint end, int width, IntensitySums* sums)
    {
        Vector256<T> darkest = Vector256<T>.AllBitsSet, brightest = default;
        Vector256<ulong> totals = default, totalsOfTotals = default;
        Vector256<int> byLane = default;
        for (; x + Lanes < end; x += Lanes)
        {
            Vector256<T> whole = Vector256.Load(row + x);
            darkest = Vector256.Min(darkest, whole);
            brightest = Vector256.Max(brightest, whole);
            totals += Total(whole);
            totalsOfTotals += totals;
            byLane += WeighByLane(whole);
        }

        // The last vector is masked to the run, and moved back if it would leave the row.
        nint back = x + Lanes > width ? x + Lanes - width : 0;
        Vector256<T> inside = Vector256.AndNot(FirstLanes(end - x + back), FirstLanes(back));
        Vector256<T> pixels = Vector256.Load(row + x - back) & inside;
        Vector256<ulong> tail = Total(pixels);
        darkest = Vector256.Min(darkest, pixels | ~inside);
        brightest = Vector256.Max(brightest, pixels);
        byLane += WeighByLane(pixels);

        // The running totals weigh each whole vector by its distance from x.
        Vector256<ulong> offsets =
            Avx2.Multiply(tail.AsUInt32(), Vector256.Create((uint)back)) + (totalsOfTotals << int.Log2(Lanes));
        offsets -= (byLane.AsUInt64() >> 32) + (byLane.AsUInt64() & Vector256.Create(0xFFFFFFFFUL));
        ulong total = Vector256.Sum(totals + tail);
        sums->WeightedX += (total * (ulong)x) - Vector256.Sum(offsets);

        int min = Least(darkest), max = int.CreateTruncating(T.MaxValue) - Least(~brightest);
        sums->Min = min + ((sums->Min - min) & ((sums->Min - min) >> 31));
        sums->Max = max - ((max - sums->Max) & ((max - sums->Max) >> 31));
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> FirstLanes(nint count) =>
        Vector256.GreaterThan(Vector256.Create((sbyte)(count * sizeof(T))), Places().AsSByte()).As<sbyte, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Places() =>
        Vector256.Create(0x0706050403020100, 0x0F0E0D0C0B0A0908, 0x1716151413121110, 0x1F1E1D1C1B1A1918).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Total(Vector256<T> pixels)
    {
        Vector256<ulong> bytes = Avx2.SumAbsoluteDifferences(pixels.AsByte(), default).AsUInt64();
        if (sizeof(T) == 1)
        {
            return bytes;
        }

        // Each high byte has been counted once, and is worth 256.
        Vector256<ulong> high = Avx2.SumAbsoluteDifferences((pixels.AsUInt16() >> 8).AsByte(), default).AsUInt64();
        return bytes + (high << 8) - high;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> WeighByLane(Vector256<T> pixels)
    {
        if (sizeof(T) == 1)
        {
            return Avx2.MultiplyAddAdjacent(
                Avx2.MultiplyAddAdjacent(pixels.AsByte(), Places().AsSByte()), Vector256<short>.One);
        }

        // The multiplication is signed, so it takes a byte at a time.
        Vector256<short> lanes = Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        return Avx2.MultiplyAddAdjacent(pixels.AsInt16() & Vector256.Create((short)255), lanes)
            + Avx2.MultiplyAddAdjacent(pixels.AsInt16() >>> 8, lanes << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Vector256<T> values)
    {
        Vector128<ushort> half = Vector128.Min(values.GetLower(), values.GetUpper()).AsUInt16();
        return Sse41.MinHorizontal(
            sizeof(T) == 1 ? Vector128.Min(half.AsByte(), (half >> 8).AsByte()).AsUInt16() : half).ToScalar();
    }
}
