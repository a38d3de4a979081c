using Ccl.Core.Contract;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Labels an image of any height that comes in strips, from top to bottom, and reports each component once it has
/// ended, exactly as if the whole image had been labeled. Memory depends on the width and the strip alone. It runs on
/// the CPU, and calls take turns.
/// </summary>
public sealed unsafe class StripLabeler : IDisposable
{
    private readonly object gate = new();
    private readonly RowsReceiver receiver = new();
    private readonly StripOptions options;
    private readonly IEndpoint? engine;
    private PixelFormat? format;
    private long rows;
    private bool isBroken;
    private bool isDisposed;

    /// <summary>Starts an image.</summary>
    /// <param name="width">Pixels in a row.</param>
    /// <param name="options">What to label and report; null gives every 8-connected component of a mask.</param>
    /// <exception cref="ArgumentException">The width is not positive, or an option makes no sense.</exception>
    public StripLabeler(int width, StripOptions? options = null)
        : this(width, options, Open)
    {
    }

    internal StripLabeler(int width, StripOptions? options, Func<StripSettings, IEndpoint> open)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        OptionChecks.Check(this.options = options ?? new StripOptions());
        Width = width;
        engine = open(new StripSettings { MinArea = this.options.MinArea, MaxArea = this.options.MaxArea });
    }

    /// <summary>Frees the buffers of a labeler that was not disposed.</summary>
    ~StripLabeler() => engine?.Call(Verb.Close, null, null);

    /// <summary>Pixels in a row.</summary>
    public int Width { get; }

    /// <summary>The number of rows pushed since the image began.</summary>
    public long Rows => Volatile.Read(ref rows);

    internal long RetainedBytes => engine!.Ask<long>(Verb.CountRetainedBytes);

    /// <summary>Adds the next rows.</summary>
    /// <param name="strip">
    /// Any number of rows of a CV_8UC1 or CV_8SC1 mask, or see <see cref="StripOptions.Foreground"/>. It is not needed
    /// after the call.
    /// </param>
    /// <returns>
    /// The components that have now ended, in a list that is the caller's. One that reaches the strip's last row is
    /// still open.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The strip is of the wrong width or type. Nothing that was pushed before is lost.
    /// </exception>
    public IReadOnlyList<StripComponent> Push(Mat strip)
    {
        ArgumentNullException.ThrowIfNull(strip);
        using var holder = Holder.Rent();
        MatView view = holder.Hold(strip, nameof(strip));
        StripChecks.Check(view, Width);
        return Push(view.Pixels, view.Cols == 0 ? null : view.Format, view.Rows, OpenCvThreads.Limit, holder);
    }

    /// <summary>Adds the next rows from memory. This needs no native OpenCV.</summary>
    /// <param name="strip">One byte for each pixel, row after row.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="stride">Bytes from one row to the next.</param>
    /// <returns>
    /// The components that have now ended, in a list that is the caller's. One that reaches the strip's last row is
    /// still open.
    /// </returns>
    /// <exception cref="ArgumentException">The span is too short. Nothing that was pushed before is lost.</exception>
    public IReadOnlyList<StripComponent> Push(ReadOnlySpan<byte> strip, int height, int stride)
    {
        SpanChecks.CheckRows(strip.Length, Width, height, stride, nameof(strip));
        using var holder = Holder.Rent();
        fixed (byte* pixels = strip)
        {
            var bytes = new PixelFormat(PixelFormat.Byte, Channels: 1);
            return Push(new Plane(pixels, stride, sizeof(byte)), bytes, height, OpenCvThreads.LimitIfLoaded, holder);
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
            Volatile.Write(ref rows, 0);
            return Call(Verb.FinishStrips, null);
        }
    }

    /// <summary>Frees the buffers. Components that are still open are not reported.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            engine!.Call(Verb.Close, null, null);
            GC.SuppressFinalize(this);
        }
    }

    private static IEndpoint Open(StripSettings settings) => EngineLink.Open(EndpointKind.Strips, &settings);

    /// <summary><paramref name="stripFormat"/> is null for an empty Mat, whose type means nothing.</summary>
    private IReadOnlyList<StripComponent> Push(
        Plane strip, PixelFormat? stripFormat, int height, int maxThreads, Holder holder)
    {
        var request = new LabelRequest
        {
            Image = strip,
            Width = Width,
            Height = height,
            Adjacency = Requests.AdjacencyOf(
                options.Connectivity, ConnectedComponentsAlgorithmsTypes.Default, multiValued: false),
            MaxThreads = maxThreads,
            Format = stripFormat.GetValueOrDefault(),
        };
        if (stripFormat is not null && options.Foreground is null)
        {
            StripChecks.CheckMask(request.Format);
        }
        else if (stripFormat is not null)
        {
            options.Foreground!.ApplyTo(ref request, holder, nameof(strip));
        }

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
                    $"The strip is {stripFormat}, but those before it were {format}. All must have one type.",
                    nameof(strip));
            }

            // A failure halfway, for want of memory, must not pass for an image with some rows missing.
            isBroken = true;
            IReadOnlyList<StripComponent> ended = Call(Verb.PushStrip, &request);
            Volatile.Write(ref rows, rows + height);
            isBroken = false;
            return ended;
        }
    }

    private IReadOnlyList<StripComponent> Call(Verb verb, void* arguments)
    {
        engine!.Call(verb, arguments, receiver);

        // The finalizer would free the buffers that the call is using.
        GC.KeepAlive(this);
        return receiver.Take();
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

    private sealed class RowsReceiver : IEndpoint
    {
        private IReadOnlyList<StripComponent>? list;

        public IReadOnlyList<StripComponent> Take() => Interlocked.Exchange(ref list, null)!;

        public void Call(Verb verb, void* arguments, IEndpoint? caller)
        {
            var ended = (StripRows*)arguments;
            list = ChunkedList.Of(new ReadOnlySpan<StripComponent>(ended->Rows, ended->Count));
        }
    }
}
