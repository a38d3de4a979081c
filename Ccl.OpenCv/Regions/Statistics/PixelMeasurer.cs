using System.Numerics;
using System.Runtime.CompilerServices;
using OpenCvSharp;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Regions.Statistics;

/// <summary>Measures an image of one to four channels under a component's runs.</summary>
internal static unsafe class PixelMeasurer<T>
    where T : unmanaged, INumber<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PixelStatistics Measure(Plane image, ReadOnlySpan<PixelRun> runs)
    {
        int channels = image.ElementSize / sizeof(T);
        Scalar min = default, max = default, mean = default, deviation = default;
        for (int channel = 0; channel < channels; channel++)
        {
            // Sums are taken about one of the values, so that a small spread far from zero keeps its digits.
            T least = ((T*)image.Row(runs[0].Y))[((nint)runs[0].X * channels) + channel], greatest = least;
            double origin = T.IsFinite(least) ? double.CreateTruncating(least) : 0, sum = 0, squares = 0, count = 0;
            foreach (PixelRun run in runs)
            {
                T* value = (T*)image.Row(run.Y) + ((nint)run.X * channels) + channel;
                for (int i = 0; i < run.Length; i++, value += channels)
                {
                    double offset = double.CreateTruncating(*value) - origin;
                    sum += offset;
                    squares += offset * offset;
                    least = T.Min(least, *value);
                    greatest = T.Max(greatest, *value);
                }

                count += run.Length;
            }

            min[channel] = double.CreateTruncating(least);
            max[channel] = double.CreateTruncating(greatest);
            mean[channel] = ((origin * count) + sum) / count;
            deviation[channel] = Math.Sqrt(Math.Max(squares - (sum * sum / count), 0) / count);
        }

        return new PixelStatistics { Min = min, Max = max, Mean = mean, StdDev = deviation };
    }
}
