using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Contours;

/// <summary>How a mask is read, and cut into bands for threads to trace.</summary>
/// <param name="VectorBits">The width of the vectors that read it.</param>
/// <param name="NanosecondsPerPixel">What a pixel costs to scan. Every guess at the work is a multiple of it.</param>
/// <param name="RowsPerBand">Below this, a band's seams cost more than it saves. At least 2.</param>
internal sealed record ScanSettings(int VectorBits, double NanosecondsPerPixel, int RowsPerBand)
{
    // What each costs, in pixels scanned.
    public const int PixelsPerEdge = 192, PixelsPerPoint = 36, PixelsPerContour = 1152;

    // Above this, a band's edges leave the second cache before they are traced.
    private const int EdgesPerBand = 32768;

    // Bounds the edges of a band of a very wide mask, however few rows that leaves it.
    private const int MostPixelsPerBand = 1 << 24;
    private const int MostBands = 4096;

    public static ScanSettings Default { get; } = new(SimdWidth.Widest, NanosecondsPerPixel: 0.04, RowsPerBand: 32);

    /// <param name="width">The mask's.</param>
    /// <param name="height">The mask's.</param>
    /// <param name="edges">A guess at its edges.</param>
    /// <param name="threads">How many will trace it.</param>
    /// <param name="skipsMost">
    /// Whether most edges are on contours that are not wanted. Those that cross a seam are traced all the same.
    /// </param>
    public int Bands(int width, int height, double edges, int threads, bool skipsMost)
    {
        double best = skipsMost
            ? (threads == 1 ? 1 : 2 * threads)
            : Math.Max(ThreadCount.Items(threads), edges / EdgesPerBand);
        double wanted = Math.Min(best, height / RowsPerBand);
        double bands = Math.Max(wanted, (double)width * height / MostPixelsPerBand);
        return (int)Math.Max(Math.Min(bands, Math.Min(height / 2, MostBands)), 1);
    }
}
