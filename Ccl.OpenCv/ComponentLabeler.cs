using Ccl.Core.Contract;
using Ccl.Core.Pipeline;
using Ccl.Core.Pipeline.Devices;
using Ccl.Core.Runs;
using Ccl.OpenCv.Interop;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Labels images on a device of your choice, and owns that device's pipelines and buffers. Make one and keep it.
/// It is safe to call from many threads; calls to one GPU take turns.
/// </summary>
public sealed partial class ComponentLabeler : IDisposable
{
    private static readonly LabelOptions DefaultOptions = new();
    private static ComponentLabeler? shared;
    private static object? sharedGate;

    private readonly DeviceRouter router;

    /// <summary>Uses the best device of a back end.</summary>
    /// <param name="backend">The back end, or <see cref="CclBackend.Auto"/> to have one chosen.</param>
    /// <param name="kernels">The shaders to use if the device is a GPU.</param>
    /// <exception cref="CclDeviceException">The back end is missing; the message says what to install.</exception>
    public ComponentLabeler(CclBackend backend = CclBackend.Auto, GpuKernels kernels = GpuKernels.Runs)
        : this(Choose(backend), kernels)
    {
    }

    /// <summary>Uses one device out of <see cref="CclDevice.All"/>.</summary>
    /// <param name="device">The device.</param>
    /// <param name="kernels">The shaders to use if it is a GPU.</param>
    public ComponentLabeler(CclDevice device, GpuKernels kernels = GpuKernels.Runs)
        : this(DeviceChoice.Named(device ?? throw new ArgumentNullException(nameof(device))), kernels)
    {
    }

    internal ComponentLabeler(DeviceChoice choice, GpuKernels kernels = GpuKernels.Runs, TimeProvider? time = null)
    {
        if (kernels is not (GpuKernels.Runs or GpuKernels.Paper))
        {
            throw new ArgumentOutOfRangeException(nameof(kernels), kernels, "Pass GpuKernels.Runs or GpuKernels.Paper.");
        }

        router = new DeviceRouter(choice, kernels, time ?? TimeProvider.System, fallback => Fallback?.Invoke(null, fallback));
    }

    /// <summary>
    /// Raised, on the calling thread and with a null sender, whenever any call in the process passes over a device:
    /// because the image is too large for it or, under automatic choice, because it has failed.
    /// </summary>
    public static event EventHandler<FallbackEventArgs>? Fallback;

    /// <summary>
    /// The device that each call tries first, unless the image is small. With <see cref="CclBackend.Fastest"/>, the latest winner.
    /// </summary>
    public CclDevice Device => router.First;

    /// <summary>The labeler behind the static methods. A failure to make it is not remembered.</summary>
    internal static ComponentLabeler Shared =>
        shared ?? LazyInitializer.EnsureInitialized(ref shared, ref sharedGate, () => new ComponentLabeler());

    internal long RetainedBytes => router.RetainedBytes;

    /// <summary>Labels a Mat, and selects and measures its components.</summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask whose non-zero pixels are foreground, or see <see cref="LabelOptions.Foreground"/>
    /// and <see cref="LabelOptions.MultiValued"/>.</param>
    /// <param name="options">What to keep and compute; null gives what <c>Cv2.ConnectedComponentsWithStats</c> does.</param>
    /// <param name="reuse">A result to refill and return, or null for a new one.</param>
    /// <returns>The result, which the caller disposes.</returns>
    /// <exception cref="ArgumentException">An option makes no sense; the message names it.</exception>
    /// <exception cref="OpenCVException">The image is of a kind that OpenCV refuses too.</exception>
    /// <exception cref="CclDeviceException">A device that was asked for by name failed.</exception>
    public LabelResult Label(Mat image, LabelOptions? options = null, LabelResult? reuse = null)
    {
        OptionChecks.Check(options ??= DefaultOptions);
        return LabelMat(image, options, reuse);
    }

    /// <summary>
    /// Labels pixels in memory. This needs no native OpenCV as long as the result is read through
    /// <see cref="LabelResult.Count"/> and <see cref="LabelResult.Components"/>.
    /// </summary>
    /// <param name="image">One byte for each pixel, row after row. Non-zero is foreground, unless the options have a rule.</param>
    /// <param name="width">Pixels in a row.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="stride">Bytes from one row of <paramref name="image"/> to the next.</param>
    /// <param name="labels">Receives width × height labels with no padding, if the options ask for labels.</param>
    /// <param name="options">What to keep and compute; null gives labels and stats.</param>
    /// <param name="reuse">A result to refill and return, or null for a new one.</param>
    /// <param name="mask">Receives the width × height bytes of the cleaned mask, if the options ask for it.</param>
    /// <returns>The count, the device and the components.</returns>
    /// <exception cref="ArgumentException">A span is too short, the size is past the limit, or an option makes no sense.</exception>
    /// <exception cref="CclDeviceException">A device that was asked for by name failed.</exception>
    public unsafe LabelResult Label(
        ReadOnlySpan<byte> image, int width, int height, int stride, Span<int> labels, LabelOptions? options = null,
            LabelResult? reuse = null, Span<byte> mask = default)
    {
        OptionChecks.Check(options ??= DefaultOptions);
        SpanChecks.Check(image, width, height, stride, labels, mask, options.Outputs);
        fixed (byte* pixels = image, maskPixels = mask)
        fixed (int* labelPixels = labels)
        {
            var request = new LabelRequest
            {
                Image = new Plane(pixels, stride, sizeof(byte)),
                Width = width,
                Height = height,
                Adjacency = OptionChecks.AdjacencyOf(options.Connectivity, options.Algorithm, options.MultiValued),
                MaxThreads = OpenCvThreads.LimitIfLoaded,
                Format = new PixelFormat(PixelFormat.Byte, Channels: 1),
            };
            var spans =
                new CallerSpans(new Plane(labelPixels, (nint)width * sizeof(int), sizeof(int)), new Plane(maskPixels, width, sizeof(byte)));
            return Fill(ref request, options, reuse, spans);
        }
    }

    /// <inheritdoc cref="GpuCv2.ConnectedComponentsWithAlgorithm"/>
    public int ConnectedComponents(
        InputArray image,
        OutputArray labels,
        PixelConnectivity connectivity = PixelConnectivity.Connectivity8,
        MatType? ltype = null,
        ConnectedComponentsAlgorithmsTypes ccltype = ConnectedComponentsAlgorithmsTypes.Default)
    {
        ArgumentNullException.ThrowIfNull(image);
        MatChecks.CheckOutput(labels, nameof(labels));
        return LabelInto(image, labels, null, null, connectivity, ltype, ccltype).Count;
    }

    /// <inheritdoc cref="GpuCv2.ConnectedComponentsWithStatsWithAlgorithm"/>
    public int ConnectedComponentsWithStats(
        InputArray image,
        OutputArray labels,
        OutputArray stats,
        OutputArray centroids,
        PixelConnectivity connectivity = PixelConnectivity.Connectivity8,
        MatType? ltype = null,
        ConnectedComponentsAlgorithmsTypes ccltype = ConnectedComponentsAlgorithmsTypes.Default)
    {
        ArgumentNullException.ThrowIfNull(image);
        MatChecks.CheckOutput(labels, nameof(labels));
        MatChecks.CheckOutput(stats, nameof(stats));
        MatChecks.CheckOutput(centroids, nameof(centroids));
        return LabelInto(image, labels, stats, centroids, connectivity, ltype, ccltype).Count;
    }

    /// <summary>
    /// Frees the device and the buffers. Calls under way finish first; later ones throw <see cref="ObjectDisposedException"/>.
    /// </summary>
    public void Dispose() => router.Dispose();

    /// <summary>Leaves the options unchecked, so that a bad connectivity gives OpenCV's exception.</summary>
    internal unsafe LabelResult LabelMat(Mat image, LabelOptions options, LabelResult? reuse)
    {
        ArgumentNullException.ThrowIfNull(image);
        if (image.IsDisposed)
        {
            throw new ObjectDisposedException(nameof(image), "The image has been disposed.");
        }

        using Mat? held = MatChecks.Hold(image);
        LabelRequest request = MatChecks.CheckImage(
            MatHeader.Of(held ?? image), options.Connectivity, options.Algorithm, options.MultiValued, options.Foreground is not null);
        LabelResult result = Fill(ref request, options, reuse, spans: null);
        GC.KeepAlive(image);
        return result;
    }

    internal LabelOutcome LabelInto(
        InputArray image, OutputArray labels, OutputArray? stats, OutputArray? centroids, PixelConnectivity connectivity, MatType? ltype,
        ConnectedComponentsAlgorithmsTypes ccltype)
    {
        using var sink = new OutputArraySink(labels, stats, centroids);
        LabelOutcome outcome = LabelInto(image, sink, withStats: stats is not null, connectivity, ltype, ccltype);
        sink.Deliver();
        return outcome;
    }

    internal unsafe LabelOutcome LabelInto(
        InputArray image, ILabelSink sink, bool withStats, PixelConnectivity connectivity, MatType? ltype,
        ConnectedComponentsAlgorithmsTypes ccltype)
    {
        using Mat? converted = MatChecks.OpenImage(image, out MatHeader* header);
        int labelSize = MatChecks.CheckLabelType(ltype ?? MatType.CV_32SC1);
        LabelRequest request = MatChecks.CheckImage(header, connectivity, ccltype);
        request.LabelSize = labelSize;
        request.WantsStats = withStats;
        LabelOutcome outcome = router.Label(ref request, sink);
        GC.KeepAlive(image);
        return outcome;
    }

    private static DeviceChoice Choose(CclBackend backend)
    {
        if (WarmUp.IsDue() && OpenCvThreads.LimitIfLoaded > 1)
        {
            WarmUp.Start(static () => new ArraySink());
        }

        return DeviceCatalog.Machine.Choose(backend, Environment.GetEnvironmentVariable(DeviceCatalog.BackendVariable));
    }

    private LabelResult Fill(ref LabelRequest request, LabelOptions options, LabelResult? reuse, CallerSpans? spans)
    {
        using Mat? heldGrey = MatChecks.Hold(options.IntensityImage);
        OptionChecks.Apply(options, ref request);
        LabelResult result = (reuse ?? new LabelResult()).Fill(router, ref request, options.Where, spans);

        // A Mat over a managed array unpins it when it is finalised, whatever other headers there are.
        GC.KeepAlive(options);
        return result;
    }
}
