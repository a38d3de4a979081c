using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;

namespace Ccl.Core.Measures.Statistics;

/// <summary>
/// What each lane of a <see cref="PixelMeasurer{T}"/> met in <paramref name="Count"/> pixels. Sums are of offsets from
/// the origin.
/// </summary>
internal readonly record struct LaneSums(
    long Count, Vector256<double> Origin, Vector256<double> Sum, Vector256<double> Squares, Vector256<double> Least,
        Vector256<double> Greatest)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe PixelsRow ToRow(int channels)
    {
        PixelsRow row = default;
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
            row.Min[channel] = double.IsNaN(squares) ? double.NaN : least;
            row.Max[channel] = double.IsNaN(squares) ? double.NaN : greatest;
            row.Mean[channel] = ((Origin[channel] * Count) + sum) / Count;
            row.StdDev[channel] = Math.Sqrt(Math.Max(squares - (sum * sum / Count), 0) / Count);
        }

        return row;
    }
}
