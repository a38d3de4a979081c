using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Ccl.Core.Measures.Statistics;

/// <summary>
/// What each lane of a <see cref="PixelMeasurer{T}"/> met in <paramref name="Count"/> pixels. Sums are of offsets from the origin.
/// </summary>
internal readonly record struct LaneSums(
    long Count, Vector256<double> Origin, Vector256<double> Sum, Vector256<double> Squares, Vector256<double> Least,
        Vector256<double> Greatest)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PixelStatistics ToStatistics(int channels)
    {
        Scalar min = default, max = default, mean = default, deviation = default;
        for (int channel = 0; channel < channels; channel++)
        {
            double sum = 0, squares = 0, least = Least[channel], greatest = Greatest[channel];
            for (int lane = channel; lane < (channels == 3 ? 3 : Vector256<double>.Count); lane += channels)
            {
                sum += Sum[lane];
                squares += Squares[lane];
                least = Math.Min(least, Least[lane]);
                greatest = Math.Max(greatest, Greatest[lane]);
            }

            // Comparisons pass over a NaN. The squares do not, and infinities make none there.
            min[channel] = double.IsNaN(squares) ? double.NaN : least;
            max[channel] = double.IsNaN(squares) ? double.NaN : greatest;
            mean[channel] = ((Origin[channel] * Count) + sum) / Count;
            deviation[channel] = Math.Sqrt(Math.Max(squares - (sum * sum / Count), 0) / Count);
        }

        return new PixelStatistics { Min = min, Max = max, Mean = mean, StdDev = deviation };
    }
}
