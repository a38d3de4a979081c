using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Measures;

/// <summary>The measurements that are taken only on request: value, second moments and intensity.</summary>
internal static unsafe class RunFeatures
{
    // Up to here a run's third powers fit 64 bits.
    private const int SmallCoordinate = 1 << 20;

    public static void Add(RunEnds* runs, int* components, nint count, ComponentTable table, in LabelRequest request)
    {
        if (table.Values != null)
        {
            AddValues(runs, components, count, table.Values, request.Image);
        }

        if (table.Shapes != null)
        {
            AddShapes(runs, components, count, table.Shapes, isSmall: Math.Max(request.Width, request.Height) <= SmallCoordinate);
        }

        if (request.Intensity.ElementSize == sizeof(byte))
        {
            RunIntensity<byte>.Add(runs, components, count, table.Intensities, request.Intensity, request.Width);
        }
        else if (request.Intensity.IsPresent)
        {
            RunIntensity<ushort>.Add(runs, components, count, table.Intensities, request.Intensity, request.Width);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void AddValues(RunEnds* runs, int* components, nint count, int* values, Plane image)
    {
        for (nint i = 0; i < count; i++)
        {
            values[components[i]] = image.ValueAt(runs[i].Start, runs[i].Y);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void AddShapes(RunEnds* runs, int* components, nint count, ShapeSums* shapes, bool isSmall)
    {
        for (nint i = 0; i < count; i++)
        {
            int start = runs[i].Start, length = runs[i].End - start, y = runs[i].Y;
            shapes[components[i]].Add(isSmall ? Shape<long>(start, length, y) : Shape<Int128>(start, length, y));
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
}
