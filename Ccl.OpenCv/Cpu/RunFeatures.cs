using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Cpu;

/// <summary>The measurements that are taken only on request: value, second moments and intensity.</summary>
internal static unsafe class RunFeatures
{
    // Up to here a run's third powers fit 64 bits.
    private const int SmallCoordinate = 1 << 20;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(RowRuns runs, int y, ComponentTable table, in LabelRequest request)
    {
        bool isSmall = request.Width <= SmallCoordinate && y < SmallCoordinate;
        Plane grey = request.Intensity;
        for (nint i = 0; i < runs.Count; i++)
        {
            int start = runs.Edges[2 * i], length = runs.Edges[(2 * i) + 1] - start, component = runs.Components[i];
            if (table.Values != null)
            {
                table.Values[component] = request.Image.ValueAt(start, y);
            }

            if (table.Shapes != null)
            {
                table.Shapes[component].Add(isSmall ? Shape<long>(start, length, y) : Shape<Int128>(start, length, y));
            }

            if (table.Intensities != null)
            {
                table.Intensities[component].Add(grey.ElementSize == 1
                    ? Intensity(grey.Row(y), start, length, y)
                    : Intensity((ushort*)grey.Row(y), start, length, y));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ShapeSums Shape<T>(T start, T length, T y)
        where T : IBinaryInteger<T>
    {
        // The sums of i and of i squared, for i from 0 to length - 1.
        T steps = (length * (length - T.One)) >> 1;
        T squares = steps * (length + length - T.One) / T.CreateTruncating(3);
        T sumX = (length * start) + steps;
        return new ShapeSums
        {
            XX = Int128.CreateTruncating((start * (sumX + steps)) + squares),
            XY = Int128.CreateTruncating(sumX * y),
            YY = Int128.CreateTruncating(length * y * y),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntensitySums Intensity<T>(T* row, int start, int length, int y)
        where T : unmanaged, IBinaryInteger<T>
    {
        IntensitySums sums = IntensitySums.Empty;

        // In pieces short enough for 64-bit sums.
        for (long x = start, end = (long)start + length; x < end; x += SmallCoordinate)
        {
            long count = Math.Min(SmallCoordinate, end - x), total = 0, totalOfTotals = 0;
            int min = sums.Min, max = sums.Max;
            for (T* pixel = row + x, last = pixel + count; pixel < last; pixel++)
            {
                int value = int.CreateTruncating(*pixel);
                min += (value - min) & ((value - min) >> 31);
                max -= (max - value) & ((max - value) >> 31);
                total += value;
                totalOfTotals += total;
            }

            // The running totals weigh each pixel by its distance from the piece's end.
            sums.WeightedX += ((Int128)total * (x + count)) - totalOfTotals;
            (sums.Total, sums.Min, sums.Max) = (sums.Total + total, min, max);
        }

        sums.WeightedY = (Int128)sums.Total * y;
        return sums;
    }
}
