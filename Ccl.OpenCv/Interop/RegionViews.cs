using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.OpenCv.Regions.Contours;
using Ccl.OpenCv.Regions.Statistics;
using Ccl.OpenCv.Runtime;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>What a result makes, when asked, from its components' runs. All of it is safe to call from many threads.</summary>
internal static unsafe class RegionViews
{
    private const int KeptBytes = 1 << 20;

    [ThreadStatic]
    private static ComponentTracer? idleTracer;

    private delegate PixelStatistics Measurer(Plane image, ReadOnlySpan<PixelRun> runs);

    public static Point[] Contour(ReadOnlySpan<PixelRun> runs)
    {
        ComponentTracer tracer = idleTracer ?? new ComponentTracer();
        Point[] contour = MemoryMarshal.Cast<Vertex, Point>(tracer.Trace(runs)).ToArray();
        idleTracer = tracer.RetainedBytes <= KeptBytes ? tracer : null;
        return contour;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mat Mask(ReadOnlySpan<PixelRun> runs, Rect box)
    {
        var mask = new Mat(box.Height, box.Width, MatType.CV_8UC1);
        byte* pixels = mask.DataPointer;
        NativeMemory.Clear(pixels, (nuint)box.Width * (nuint)box.Height);
        foreach (PixelRun run in runs)
        {
            new Span<byte>(pixels + ((nint)(run.Y - box.Y) * box.Width) + (run.X - box.X), run.Length).Fill(byte.MaxValue);
        }

        return mask;
    }

    /// <summary>Component i has the runs from <c>firstRun[i]</c> up to <c>firstRun[i + 1]</c>, in an image of the given size.</summary>
    public static PixelStatistics[] MeasurePixels(Mat image, Size size, PixelRun[] runs, int[] firstRun, int count)
    {
        Measurer measure = MeasurerFor(image, size);
        var statistics = new PixelStatistics[count];
        Plane plane = count == 0 ? default : MatPlanes.View(image);
        for (int i = 0; i < count; i++)
        {
            statistics[i] = measure(plane, runs.AsSpan(firstRun[i]..firstRun[i + 1]));
        }

        GC.KeepAlive(image);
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
            ? throw new ArgumentException($"The image has {type.Channels} channels, but may have four at most. Split it first.", nameof(image))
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
