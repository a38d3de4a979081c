using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Measures.Statistics;

//  channels      1          2          3          4
//  lanes      a a a a    a b a b    a b c -    a b c d      Four values of a run are taken at a time, as doubles.

/// <summary>Measures an image of one to four channels under a component's runs.</summary>
internal static unsafe class PixelMeasurer<T>
    where T : unmanaged, INumber<T>
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LaneSums Measure(Plane image, ReadOnlySpan<PixelRun> runs)
    {
        nint channels = image.ElementSize / sizeof(T), step = channels == 3 ? 3 : Lanes;
        T* first = (T*)image.Row(runs[0].Y) + (runs[0].X * channels);
        Vector256<double> filler = Gather(first, 1 % channels, 2 % channels, 3 % channels), least = filler,
            greatest = filler;

        // Sums are taken about one of the values, so that a small spread far from zero keeps its digits.
        Vector256<double> origin =
            filler & Vector256.LessThan(Vector256.Abs(filler), Vector256.Create(double.PositiveInfinity));
        Vector256<double> sum = default, squares = default;
        long count = 0;
        foreach (PixelRun run in runs)
        {
            T* next = (T*)image.Row(run.Y) + (run.X * channels);
            for (nint left = run.Length * channels; left > 0; left -= step, next += step)
            {
                Vector256<double> values = left >= Lanes ? Load(next) : LoadLast(next, left, filler),
                    offsets = values - origin;
                sum += offsets;
                squares += offsets * offsets;
                least = Vector256.ConditionalSelect(Vector256.LessThan(values, least), values, least);
                greatest = Vector256.ConditionalSelect(Vector256.GreaterThan(values, greatest), values, greatest);
            }

            count += run.Length;
        }

        return new LaneSums(count, origin, sum, squares, least, greatest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(T* values)
    {
        Vector128<float> singles;
        if (typeof(T) == typeof(byte))
        {
            Vector128<byte> bytes = Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<int>(values)).AsByte();
            singles = Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(bytes)).AsInt32());
        }
        else if (typeof(T) == typeof(ushort))
        {
            Vector128<ushort> words = Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<long>(values)).AsUInt16();
            singles = Vector128.ConvertToSingle(Vector128.WidenLower(words).AsInt32());
        }
        else if (typeof(T) == typeof(float))
        {
            singles = Vector128.Load((float*)values);
        }
        else
        {
            return Gather(values, 1, 2, 3);
        }

        return Vector256.WidenLower(singles.ToVector256Unsafe());
    }

    /// <summary>
    /// Reads nothing past the run. The component's first pixel fills the other lanes, where it changes no result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LoadLast(T* values, nint count, Vector256<double> filler) =>
        Vector256.ConditionalSelect(
        Vector256.LessThan(Vector256.Create(0L, 1, 2, 3), Vector256.Create((long)count)).AsDouble(),
        Gather(values, count >> 1, count - 1, 0),
        filler);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Gather(T* values, nint second, nint third, nint fourth) => Vector256.Create(
        double.CreateTruncating(values[0]),
        double.CreateTruncating(values[second]),
        double.CreateTruncating(values[third]),
        double.CreateTruncating(values[fourth]));
}
