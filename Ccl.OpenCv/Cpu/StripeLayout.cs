using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Cpu;

/// <summary>How an image is cut into stripes, and how many threads share them.</summary>
/// <param name="PixelsPerThread">Below this, waking a thread costs more than it saves.</param>
/// <param name="PixelsPerStripe">Above this, a stripe's runs leave the cache before they are measured.</param>
internal sealed record StripeLayout(int PixelsPerThread, int PixelsPerStripe)
{
    // More stripes than threads, so that a late or slow thread does not hold up the call.
    private const int StripesPerThread = 4;
    private const int MaxStripes = 1024;

    // A run costs at least as much as this many plain pixels. Guessing low is the cheaper mistake.
    private const int PixelsPerRun = 1, PixelsPerMeasuredRun = 20;

    public static StripeLayout Default { get; } = new(PixelsPerThread: 384 * 1024, PixelsPerStripe: 1 << 20);

    /// <summary><paramref name="runsPerPixel"/> is a guess, from the last image.</summary>
    public int Threads(in LabelRequest request, double runsPerPixel)
    {
        double work = request.PixelCount * (1 + (runsPerPixel * (request.NeedsSums ? PixelsPerMeasuredRun : PixelsPerRun)));
        return (int)Math.Clamp(work / PixelsPerThread, 1, request.MaxThreads);
    }

    /// <summary>Always even, so that no pair of rows is split.</summary>
    public long RowsPerStripe(int width, int height, int threads)
    {
        long stripes = Math.Max(threads == 1 ? 1 : threads * StripesPerThread, (long)width * height / PixelsPerStripe);
        long rows = ((height - 1) / Math.Min(stripes, MaxStripes)) + 1;
        return (rows + 1) & ~1;
    }
}
