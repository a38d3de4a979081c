using Ccl.Core.Contract;
using Ccl.Core.Labeling.Strips;
using Ccl.Core.Pipeline;
using Ccl.Core.Runs;
using Ccl.OpenCv.Interop;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Labels an image of any height that comes in strips, from top to bottom, and reports each component once it has ended, exactly as if
/// the whole image had been labeled. Memory depends on the width and the strip alone. It runs on the CPU, and calls take turns.
/// </summary>
public sealed class StripLabeler : IDisposable
{
    // Strips follow each other so closely that the workers are still awake, and they are so thin that each seam counts.
    private static readonly BandLayout Layout =
        BandLayout.Default with { PixelsPerThread = BandLayout.Default.PixelsPerThread / 4, Shares = 1 };

    private readonly object gate = new();
    private readonly StripOptions options;
    private readonly HostStages stages;
    private readonly StripStitcher stitcher;
    private PixelFormat? format;
    private bool isBroken;
    private bool isDisposed;

    /// <summary>Starts an image.</summary>
    /// <param name="width">Pixels in a row.</param>
    /// <param name="options">What to label and report; null gives every 8-connected component of a mask.</param>
    /// <exception cref="ArgumentException">The width is not positive, or an option makes no sense.</exception>
    public StripLabeler(int width, StripOptions? options = null)
        : this(width, options, Layout)
    {
    }

    internal StripLabeler(int width, StripOptions? options, BandLayout layout)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        StripChecks.Check(this.options = options ?? new StripOptions());
        Width = width;
        stages = new HostStages(layout);
        stitcher = new StripStitcher(stages.Buffers, this.options.MinArea, this.options.MaxArea);
    }

    /// <summary>Frees the buffers of a labeler that was not disposed.</summary>
    ~StripLabeler() => stages?.Dispose();

    /// <summary>Pixels in a row.</summary>
    public int Width { get; }

    /// <summary>The number of rows pushed since the image began.</summary>
    public long Rows => stitcher.Rows;

    internal int LastThreads => stages.Runs.Threads;

    internal long RetainedBytes => stages.Buffers.RetainedBytes;

    /// <summary>Adds the next rows.</summary>
    /// <param name="strip">
    /// Any number of rows of a CV_8UC1 or CV_8SC1 mask, or see <see cref="StripOptions.Foreground"/>. It is not needed after the call.
    /// </param>
    /// <returns>
    /// The components that have now ended, in a list that is the caller's. One that reaches the strip's last row is still open.
    /// </returns>
    /// <exception cref="ArgumentException">The strip is of the wrong width or type. Nothing that was pushed before is lost.</exception>
    public IReadOnlyList<StripComponent> Push(Mat strip)
    {
        ArgumentNullException.ThrowIfNull(strip);
        PixelFormat stripFormat = StripChecks.Check(strip, Width, options);
        IReadOnlyList<StripComponent> ended = Push(MatPlanes.View(strip), stripFormat, strip.Rows, OpenCvThreads.Limit);
        GC.KeepAlive(strip);
        return ended;
    }

    /// <summary>Adds the next rows from memory. This needs no native OpenCV.</summary>
    /// <param name="strip">One byte for each pixel, row after row.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="stride">Bytes from one row to the next.</param>
    /// <returns>
    /// The components that have now ended, in a list that is the caller's. One that reaches the strip's last row is still open.
    /// </returns>
    /// <exception cref="ArgumentException">The span is too short. Nothing that was pushed before is lost.</exception>
    public unsafe IReadOnlyList<StripComponent> Push(ReadOnlySpan<byte> strip, int height, int stride)
    {
        PixelFormat stripFormat = StripChecks.Check(strip, Width, height, stride, options);
        fixed (byte* pixels = strip)
        {
            return Push(new Plane(pixels, stride, sizeof(byte)), stripFormat, height, OpenCvThreads.LimitIfLoaded);
        }
    }

    /// <summary>Ends the image. The next strip begins a new one, at row 0.</summary>
    /// <returns>The components that reach the last row.</returns>
    public IReadOnlyList<StripComponent> Finish()
    {
        lock (gate)
        {
            CheckState();
            format = null;
            stitcher.Finish();
            IReadOnlyList<StripComponent> ended = stitcher.TakeEnded();
            GC.KeepAlive(this);
            return ended;
        }
    }

    /// <summary>Frees the buffers. Components that are still open are not reported.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            stages.Dispose();
            GC.SuppressFinalize(this);
        }
    }

    private unsafe IReadOnlyList<StripComponent> Push(Plane strip, PixelFormat stripFormat, int height, int maxThreads)
    {
        lock (gate)
        {
            CheckState();
            if (height == 0)
            {
                return [];
            }

            if (stripFormat != (format ??= stripFormat))
            {
                throw new ArgumentException(
                    $"The strip is {stripFormat}, but those before it were {format}. All must have one type.", nameof(strip));
            }

            // A failure halfway, for want of memory, must not pass for an image with some rows missing.
            isBroken = true;
            for (int top = 0, rows; top < height; top += rows)
            {
                rows = Math.Min(height - top, int.MaxValue / Width);
                Add(new Plane(strip.Row(top), strip.Stride, strip.ElementSize), rows, maxThreads);
            }

            IReadOnlyList<StripComponent> ended = stitcher.TakeEnded();
            isBroken = false;
            GC.KeepAlive(this);
            return ended;
        }
    }

    private void Add(Plane strip, int height, int maxThreads)
    {
        var request = new LabelRequest
        {
            Image = strip,
            Width = Width,
            Height = height,
            Adjacency = options.Connectivity == PixelConnectivity.Connectivity4 ? Adjacency.Four : Adjacency.EightByBlocks,
            MaxThreads = maxThreads,
            Rule = options.Foreground,
            Format = format.GetValueOrDefault(),
            WantsStats = true,

            // Keeps a narrow strip in rows, so that its first and last can be read.
            WantsRegions = true,
        };
        stages.Prepare(ref request);
        stages.LabelOnCpu(request);
        stitcher.Add(stages.Runs, request);
    }

    private void CheckState()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (isBroken)
        {
            throw new InvalidOperationException(
                "An earlier Push failed halfway, so part of the image is missing. Make a new StripLabeler.");
        }
    }
}
