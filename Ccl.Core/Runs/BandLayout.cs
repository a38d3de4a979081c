using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>How an image is cut into bands, and how many threads share them.</summary>
/// <param name="PixelsPerThread">Below this, waking a thread costs more than it saves.</param>
/// <param name="PixelsPerBand">Above this, a band's runs leave the cache before they are measured.</param>
internal sealed record BandLayout(int PixelsPerThread, int PixelsPerBand)
{
    /// <summary>More bands than threads, so that a late or slow thread does not hold up the call.</summary>
    public const int BandsPerThread = 4;

    private const int MaxBands = 1024;

    // A run costs at least as much as this many plain pixels. Guessing low is the cheaper mistake.
    private const int PixelsPerRun = 8, PixelsPerMeasuredRun = 20;

    public static BandLayout Default { get; } = new(PixelsPerThread: 384 * 1024, PixelsPerBand: 1 << 20);

    /// <summary>The most bands that each thread gets, unless the cache calls for more.</summary>
    public int Shares { get; init; } = BandsPerThread;

    /// <summary>A volume's bands are as few as keep the threads busy, since each has a slice for a seam.</summary>
    public static int SlicesPerBand(int depth, int threads) =>
        threads == 1 ? depth : ((depth - 1) / (threads * BandsPerThread)) + 1;

    /// <summary><paramref name="runsPerPixel"/> is a guess, from the last image.</summary>
    public int Threads(in LabelRequest request, double runsPerPixel)
    {
        int pixelsPerRun = request.NeedsSums ? PixelsPerMeasuredRun : PixelsPerRun;
        double work = request.PixelCount * (1 + (runsPerPixel * pixelsPerRun));
        return ThreadCount.For(work / PixelsPerThread * (ThreadCount.NanosecondsForTwo / 2), request.MaxThreads);
    }

    /// <summary>Always even, so that no pair of rows is split.</summary>
    public long RowsPerBand(int width, int height, int threads)
    {
        long shared = Math.Min(ThreadCount.Items(threads), (long)threads * Shares);
        long bands = Math.Max(shared, (long)width * height / PixelsPerBand);
        long rows = ((height - 1) / Math.Min(bands, MaxBands)) + 1;
        return (rows + 1) & ~1;
    }
}
