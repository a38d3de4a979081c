using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Measures.Statistics;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Outputs.Painting;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>What a result makes, when asked, from its components' runs. All of it is safe to call from many threads.</summary>
internal static unsafe class RegionViews
{
    private const int KeptBytes = 1 << 20;

    [ThreadStatic]
    private static ComponentTracer? idleTracer;

    private delegate LaneSums Measurer(Plane image, ReadOnlySpan<PixelRun> runs);

    public static Point[] Contour(ReadOnlySpan<PixelRun> runs)
    {
        ComponentTracer tracer = idleTracer ?? new ComponentTracer();
        Point[] contour = MemoryMarshal.Cast<Vertex, Point>(tracer.Trace(runs)).ToArray();
        idleTracer = tracer.RetainedBytes <= KeptBytes ? tracer : null;
        return contour;
    }

    public static Mat Mask(ReadOnlySpan<PixelRun> runs)
    {
        (int left, int right) = MaskWriter.Columns(runs);
        var mask = new Mat(runs[^1].Y - runs[0].Y + 1, right - left, MatType.CV_8UC1);
        MaskWriter.Write(runs, left, right - left, mask.DataPointer);
        return mask;
    }

    /// <summary><paramref name="size"/> is that of the image that was labeled.</summary>
    public static PixelStatistics[] MeasurePixels(Mat image, Size size, RegionStore regions)
    {
        Measurer measure = MeasurerFor(image, size);
        var statistics = new PixelStatistics[regions.Count];

        // A header of our own keeps the pixels alive, whatever becomes of the caller's.
        using Mat held = MatChecks.OpenImage(image);
        Plane plane = MatPlanes.View(held);
        int channels = held.Channels(), threads = OpenCvThreads.Limit, shares = regions.CountShares(threads);
        WorkerTeam.For(shares, threads, share =>
        {
            for ((int i, int end) = regions.Share(share, shares); i < end; i++)
            {
                statistics[i] = measure(plane, regions.RunsOf(i)).ToStatistics(channels);
            }
        });
        return statistics;
    }

    private static Measurer MeasurerFor(Mat image, Size size)
    {
        ArgumentNullException.ThrowIfNull(image);
        if (image.IsDisposed)
        {
            throw new ObjectDisposedException(nameof(image), "The image has been disposed.");
        }

        if (image.Dims > 2)
        {
            throw new ArgumentException($"The image has {image.Dims} dimensions, but must have two.", nameof(image));
        }

        if (image.Size() != size)
        {
            throw new ArgumentException(
                $"The image is {image.Cols}x{image.Rows}, but the one that was labeled is {size.Width}x{size.Height}.", nameof(image));
        }

        MatType type = image.Type();
        return type.Channels > 4
            ? throw new ArgumentException(
                $"The image has {type.Channels} channels, but may have four at most. Split it first.", nameof(image))
            : type.Depth switch
            {
                MatType.CV_8U => PixelMeasurer<byte>.Measure,
                MatType.CV_8S => PixelMeasurer<sbyte>.Measure,
                MatType.CV_16U => PixelMeasurer<ushort>.Measure,
                MatType.CV_16S => PixelMeasurer<short>.Measure,
                MatType.CV_32S => PixelMeasurer<int>.Measure,
                MatType.CV_32F => PixelMeasurer<float>.Measure,
                MatType.CV_64F => PixelMeasurer<double>.Measure,
                _ => PixelMeasurer<Half>.Measure,
            };
    }
}
