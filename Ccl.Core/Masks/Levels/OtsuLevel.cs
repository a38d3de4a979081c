using System.Runtime.CompilerServices;

namespace Ccl.Core.Masks.Levels;

/// <summary>Otsu's level: the one that gives the most variance between the two classes.</summary>
internal static class OtsuLevel
{
    // A class with a smaller share than a float's epsilon does not count.
    private const double LeastShare = 1.0 / (1 << 23);

    /// <summary>Rounding decides between levels that tie, so each depth is worked out just as OpenCV does it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Of(ReadOnlySpan<uint> histogram)
    {
        int first = Math.Max(0, histogram.IndexOfAnyExcept(0u)), last = histogram.LastIndexOfAnyExcept(0u);
        long pixels = 0, total = 0;
        for (int level = first; level <= last; level++)
        {
            pixels += histogram[level];
            total += (long)level * histogram[level];
        }

        return histogram.Length == 1 << 8
            ? OfBytes(histogram, first, last, 1.0 / pixels, total + (0.5 * pixels))
            : OfWords(histogram, first, last, 1.0 / pixels, total);
    }

    /// <summary>
    /// On x86-64, OpenCV leaves bytes to Intel IPP. These operations, on the middle of each bin, break ties as it does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int OfBytes(ReadOnlySpan<uint> histogram, int first, int last, double perPixel, double total)
    {
        double mean = total * perPixel, darkShare = 0, darkSum = 0, mostVariance = 0;
        int best = 0;
        for (int level = first; level < last; level++)
        {
            double share = histogram[level] * perPixel;
            darkShare += share;
            darkSum = Math.FusedMultiplyAdd(level + 0.5, share, darkSum);
            double lightShare = 1 - darkShare;
            double apart = Math.FusedMultiplyAdd(-darkSum, lightShare, (mean - darkSum) * darkShare);
            double variance = apart * apart / (darkShare * lightShare);
            if (BothCount(darkShare, lightShare) && variance > mostVariance)
            {
                (mostVariance, best) = (variance, level);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int OfWords(ReadOnlySpan<uint> histogram, int first, int last, double perPixel, double total)
    {
        double mean = total * perPixel, darkShare = 0, darkMean = 0, mostVariance = 0;
        int best = 0;
        for (int level = first; level < last; level++)
        {
            double share = histogram[level] * perPixel, meanBefore = darkMean;
            darkMean *= darkShare;
            darkShare += share;
            double lightShare = 1 - darkShare;
            if (BothCount(darkShare, lightShare))
            {
                darkMean = (darkMean + (level * share)) / darkShare;
                double apart = darkMean - ((mean - (darkShare * darkMean)) / lightShare);
                double variance = darkShare * lightShare * apart * apart;
                if (variance > mostVariance)
                {
                    (mostVariance, best) = (variance, level);
                }
            }

            // Once an empty level has changed nothing, not even by rounding, neither will those that follow it.
            if (share == 0 && darkMean == meanBefore)
            {
                level += histogram[level..].IndexOfAnyExcept(0u) - 1;
            }
        }

        return best;
    }

    private static bool BothCount(double darkShare, double lightShare) =>
        darkShare is >= LeastShare and <= 1 - LeastShare && lightShare is >= LeastShare and <= 1 - LeastShare;
}
