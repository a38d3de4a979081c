using Ccl.Core.Contract;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;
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
    private static bool hasShared;
    private static object? sharedGate;

    private readonly IEndpoint engine;

    /// <summary>Uses the best device of a back end.</summary>
    /// <param name="backend">The back end, or <see cref="CclBackend.Auto"/> to have one chosen.</param>
    /// <param name="kernels">The shaders to use if the device is a GPU.</param>
    /// <exception cref="CclDeviceException">The back end is missing; the message says what to install.</exception>
    public ComponentLabeler(CclBackend backend = CclBackend.Auto, GpuKernels kernels = GpuKernels.Runs)
        : this(Open(backend, DeviceFacts.NoId, kernels))
    {
    }

    /// <summary>Uses one device out of <see cref="CclDevice.All"/>.</summary>
    /// <param name="device">The device.</param>
    /// <param name="kernels">The shaders to use if it is a GPU.</param>
    public ComponentLabeler(CclDevice device, GpuKernels kernels = GpuKernels.Runs)
        : this(Open(default, (device ?? throw new ArgumentNullException(nameof(device))).Id, kernels))
    {
    }

    internal ComponentLabeler(IEndpoint engine) => this.engine = engine;

    /// <summary>
    /// Raised, on the calling thread and with a null sender, whenever any call in the process passes over a device:
    /// because the image is too large for it or, under automatic choice, because it has failed.
    /// </summary>
    public static event EventHandler<FallbackEventArgs>? Fallback;

    /// <summary>
    /// The device that each call tries first, unless the image is small. With <see cref="CclBackend.Fastest"/>, the
    /// latest winner.
    /// </summary>
    public CclDevice Device => CclDevice.WithId(engine.Ask<int>(Verb.FindFirstDevice));

    /// <summary>The labeler behind the static methods. A failure to make it is not remembered.</summary>
    internal static ComponentLabeler Shared =>
        shared ?? LazyInitializer.EnsureInitialized(ref shared, ref hasShared, ref sharedGate, () => new())!;

    internal long RetainedBytes => engine.Ask<long>(Verb.CountRetainedBytes);

    /// <summary>Labels a Mat, and selects and measures its components.</summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask whose non-zero pixels are foreground, or see
    /// <see cref="LabelOptions.Foreground"/> and <see cref="LabelOptions.MultiValued"/>.</param>
    /// <param name="options">
    /// What to keep and compute; null gives what <c>Cv2.ConnectedComponentsWithStats</c> does.
    /// </param>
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
    /// <param name="image">
    /// One byte for each pixel, row after row. Non-zero is foreground, unless the options have a rule.
    /// </param>
    /// <param name="width">Pixels in a row.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="stride">Bytes from one row of <paramref name="image"/> to the next.</param>
    /// <param name="labels">Receives width × height labels with no padding, if the options ask for labels.</param>
    /// <param name="options">What to keep and compute; null gives labels and stats.</param>
    /// <param name="reuse">A result to refill and return, or null for a new one.</param>
    /// <param name="mask">Receives the width × height bytes of the cleaned mask, if the options ask for it.</param>
    /// <returns>The count, the device and the components.</returns>
    /// <exception cref="ArgumentException">
    /// A span is too short, the size is past the limit, or an option makes no sense.
    /// </exception>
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
                Adjacency = Requests.AdjacencyOf(options.Connectivity, options.Algorithm, options.MultiValued),
                MaxThreads = OpenCvThreads.LimitIfLoaded,
                Format = new PixelFormat(PixelFormat.Byte, Channels: 1),
            };
            var spans = new LabelTargets
            {
                Labels = new Plane(labelPixels, (nint)width * sizeof(int), sizeof(int)),
                Mask = new Plane(maskPixels, width, sizeof(byte)),
            };
            using var holder = Holder.Rent();
            return Fill(ref request, options, reuse, holder, spans);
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
        var outputs = new OutputArraySink(ArrayProxies.CheckOutput(labels, nameof(labels)), default, default);
        return LabelInto(image, outputs, connectivity, ltype, ccltype).Count;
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
        var outputs = new OutputArraySink(
            ArrayProxies.CheckOutput(labels, nameof(labels)),
            ArrayProxies.CheckOutput(stats, nameof(stats)),
            ArrayProxies.CheckOutput(centroids, nameof(centroids)));
        return LabelInto(image, outputs, connectivity, ltype, ccltype).Count;
    }

    /// <summary>
    /// Frees the device and the buffers. Calls under way finish first; later ones throw
    /// <see cref="ObjectDisposedException"/>.
    /// </summary>
    public unsafe void Dispose() => engine.Call(Verb.Close, null, null);

    internal static void RaiseFallback(FallbackEventArgs fallback) => Fallback?.Invoke(null, fallback);

    /// <summary>Leaves the options unchecked, so that a bad connectivity gives OpenCV's exception.</summary>
    internal LabelResult LabelMat(Mat image, LabelOptions options, LabelResult? reuse)
    {
        ArgumentNullException.ThrowIfNull(image);
        using var holder = Holder.Rent();
        LabelRequest request = MatChecks.CheckImage(
            holder.Hold(image, nameof(image)), options.Connectivity, options.Algorithm, options.MultiValued,
            hasRule: options.Foreground is not null);
        return Fill(ref request, options, reuse, holder, spans: default);
    }

    internal LabelOutcome LabelInto(
        InputArray image, OutputArraySink outputs, PixelConnectivity connectivity, MatType? ltype,
        ConnectedComponentsAlgorithmsTypes ccltype)
    {
        using var holder = Holder.Rent();
        LabelOutcome outcome = Run(holder.Hold(image), outputs, holder, outputs.HasStats, connectivity, ltype, ccltype);
        outputs.Deliver();
        return outcome;
    }

    /// <summary>Mats are written in place, so there is nothing to deliver.</summary>
    internal int LabelMats(Mat image, OutputArraySink outputs, PixelConnectivity connectivity, MatType? ltype)
    {
        ArgumentNullException.ThrowIfNull(image);
        using var holder = Holder.Rent();
        return Run(
            holder.Hold(image, nameof(image)), outputs, holder, outputs.HasStats, connectivity, ltype,
            ConnectedComponentsAlgorithmsTypes.Default).Count;
    }

    internal LabelOutcome LabelInto(
        InputArray image, ArraySink sink, bool withStats, PixelConnectivity connectivity,
        ConnectedComponentsAlgorithmsTypes ccltype)
    {
        using var holder = Holder.Rent();
        return Run(holder.Hold(image), sink, holder, withStats, connectivity, ltype: null, ccltype);
    }

    private static unsafe IEndpoint Open(CclBackend backend, int device, GpuKernels kernels)
    {
        if (kernels is not (GpuKernels.Runs or GpuKernels.Paper))
        {
            throw new ArgumentOutOfRangeException(
                nameof(kernels), kernels, "Pass GpuKernels.Runs or GpuKernels.Paper.");
        }

        string variable = Environment.GetEnvironmentVariable(LabelerSettings.VariableName) ?? "";
        fixed (char* characters = variable)
        {
            var settings = new LabelerSettings
            {
                Device = device,
                Backend = (Core.Contract.CclBackend)backend,
                BackendVariable = new Text(characters, variable.Length),
                Kernels = (Core.Contract.GpuKernels)kernels,
                MayWarmUp = OpenCvThreads.LimitIfLoaded > 1,
            };
            try
            {
                return EngineLink.Open(EndpointKind.Labeler, &settings);
            }
            catch (DeviceException fault)
            {
                throw new CclDeviceException(fault.Message, fault.InnerException);
            }
        }
    }

    private LabelOutcome Run(
        in MatView view, Sink sink, Holder holder, bool withStats, PixelConnectivity connectivity, MatType? ltype,
        ConnectedComponentsAlgorithmsTypes ccltype)
    {
        int labelSize = MatChecks.CheckLabelType(ltype ?? MatType.CV_32SC1);
        LabelRequest request = MatChecks.CheckImage(view, connectivity, ccltype);
        request.LabelSize = labelSize;
        request.WantsStats = withStats;
        return sink.Run(engine, request, holder, out _);
    }

    private LabelResult Fill(
        ref LabelRequest request, LabelOptions options, LabelResult? reuse, Holder holder, in LabelTargets spans)
    {
        Requests.Apply(options, ref request, holder);
        return (reuse ?? new LabelResult()).Fill(engine, request, holder, options.Where, spans);
    }
}
