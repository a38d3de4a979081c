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
    public const int PixelsPerEdge = 256, PixelsPerPoint = 48, PixelsPerContour = 1536;

    // Above this, a band's edges leave the cache before they are traced.
    private const int EdgesPerBand = 4096;

    // Bounds the edges of a band of a very wide mask, however few rows that leaves it.
    private const int MostPixelsPerBand = 1 << 24;
    private const int MostBands = 4096;

    public static ScanSettings Default { get; } = new(SimdWidth.Widest, NanosecondsPerPixel: 0.03, RowsPerBand: 32);

    public int Bands(int width, int height, double edges, int threads)
    {
        double wanted = Math.Min(Math.Max(ThreadCount.Items(threads), edges / EdgesPerBand), height / RowsPerBand);
        double bands = Math.Max(wanted, (double)width * height / MostPixelsPerBand);
        return (int)Math.Max(Math.Min(bands, Math.Min(height / 2, MostBands)), 1);
    }
}
