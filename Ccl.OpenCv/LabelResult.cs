using Ccl.Core.Contract;
using Ccl.Core.Pipeline.Devices;
using Ccl.Core.Runs;
using Ccl.OpenCv.Interop;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// The answer to one call. It owns its Mats, and can be passed to the next call to be refilled, so that a video loop
/// allocates no images. Do not read it on one thread while another refills it.
/// </summary>
public sealed partial class LabelResult : IDisposable, ILabelSink
{
    private readonly object gate = new();
    private ComponentList components = new();
    private Mat? labels, mask, stats, centroids;
    private CallerSpans? spans;
    private Func<Component, bool>? predicate;
    private LabelOutcome? outcome;
    private LabelOutputs computed;
    private bool isDisposed;

    /// <summary>Makes an empty result, for a loop to pass to every call.</summary>
    public LabelResult()
    {
    }

    /// <summary>The number of labels as OpenCV returns it: the components, and one for the background.</summary>
    public int Count => Outcome.Count;

    /// <summary>The device that gave this answer.</summary>
    public CclDevice Device => Outcome.Device;

    /// <summary>Why <see cref="Device"/> is not the one that was tried first, or null if it is.</summary>
    public string? FallbackReason => Outcome.FallbackReason;

    /// <summary>Each pixel's label, as CV_32SC1; 0 is the background.</summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Labels"/>, or wrote them to a span.
    /// </exception>
    public Mat Labels => Image(LabelOutputs.Labels, labels);

    /// <summary>255 at each pixel that has a label and 0 elsewhere, as CV_8UC1.</summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Mask"/>, or wrote it to a span.
    /// </exception>
    public Mat Mask => Image(LabelOutputs.Mask, mask);

    /// <summary>
    /// OpenCV's stats: <see cref="Count"/> rows of left, top, width, height and area, as CV_32SC1. Row 0 is the background.
    /// </summary>
    /// <exception cref="InvalidOperationException">The call did not ask for <see cref="LabelOutputs.Stats"/>.</exception>
    public Mat Stats => Table(ref stats, static (list, mat) => list.CopyStatsTo(mat));

    /// <summary>OpenCV's centroids: <see cref="Count"/> rows of x and y, as CV_64FC1. Row 0 is the background.</summary>
    /// <exception cref="InvalidOperationException">The call did not ask for <see cref="LabelOutputs.Stats"/>.</exception>
    public Mat Centroids => Table(ref centroids, static (list, mat) => list.CopyCentroidsTo(mat));

    /// <summary>The components in label order, without the background: item i has label i + 1. Reading them makes no native call.</summary>
    /// <exception cref="InvalidOperationException">The call did not ask for <see cref="LabelOutputs.Stats"/>.</exception>
    public IReadOnlyList<Component> Components
    {
        get
        {
            Require(LabelOutputs.Stats);
            return components;
        }
    }

    private LabelOutcome Outcome
    {
        get
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            return outcome
                ?? throw new InvalidOperationException("This result holds no answer: no call has filled it yet, or the last one failed.");
        }
    }

    /// <summary>Draws each component in a colour of its own, on black. A label always has the same colour.</summary>
    /// <param name="destination">A Mat to draw into, or null for a new one, which the caller disposes.</param>
    /// <returns>The picture, as CV_8UC3.</returns>
    /// <exception cref="InvalidOperationException">The result has no <see cref="Labels"/>.</exception>
    public Mat Draw(Mat? destination = null)
    {
        lock (gate)
        {
            return LabelPicture.Draw(Labels, destination);
        }
    }

    /// <summary>Frees the Mats. If a call on another thread is filling them, waits for it first.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            RefuseFromPredicate();
            labels?.Dispose();
            mask?.Dispose();
            stats?.Dispose();
            centroids?.Dispose();
            isDisposed = true;
            components = new ComponentList();
        }
    }

    LabelTargets ILabelSink.Open(in LabelRequest request, int count)
    {
        LabelTargets tables = components.Pin(request, count);
        return tables with
        {
            Labels = request.LabelSize == 0 ? default : spans?.Labels ?? CreateImage(ref labels, request, MatType.CV_32SC1),
            Mask = !request.WantsMask ? default : spans?.Mask ?? CreateImage(ref mask, request, MatType.CV_8UC1),
        };
    }

    bool ILabelSink.Admits(int label) => predicate!(components[label - 1]);

    /// <summary>Runs a request into this result, with the images going to <paramref name="callerSpans"/> if there are any.</summary>
    internal LabelResult Fill(DeviceRouter router, ref LabelRequest request, Func<Component, bool>? where, CallerSpans? callerSpans)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            RefuseFromPredicate();
            outcome = null;
            spans = callerSpans;
            predicate = where;
            size = new Size(request.Width, request.Height);
            components.Clear();
            try
            {
                outcome = router.Label(ref request, this);
            }
            finally
            {
                predicate = null;
                components.Unpin();
            }

            computed = (request.LabelSize != 0 ? LabelOutputs.Labels : 0) | (request.WantsStats ? LabelOutputs.Stats : 0)
                | (request.WantsMask ? LabelOutputs.Mask : 0) | (request.WantsRegions ? LabelOutputs.Regions : 0);

            // The tables become Mats when first asked for; a caller may still hold those.
            if (request.WantsStats && stats is { IsDisposed: false })
            {
                components.CopyStatsTo(stats);
            }

            if (request.WantsStats && centroids is { IsDisposed: false })
            {
                components.CopyCentroidsTo(centroids);
            }

            return this;
        }
    }

    private static Plane CreateImage(ref Mat? mat, in LabelRequest request, MatType type) =>
        MatPlanes.Create(mat = mat is { IsDisposed: false } ? mat : new Mat(), request.Height, request.Width, type);

    private Mat Image(LabelOutputs output, Mat? mat)
    {
        Require(output);
        return spans is null
            ? mat!
            : throw new InvalidOperationException($"{output} went to the span passed to the call, so there is no Mat.");
    }

    private Mat Table(ref Mat? mat, Action<ComponentList, Mat> copy)
    {
        lock (gate)
        {
            Require(LabelOutputs.Stats);
            if (mat is not { IsDisposed: false })
            {
                copy(components, mat = new Mat());
            }

            return mat;
        }
    }

    /// <summary>The lock keeps other threads out while a call runs, but not that call's own predicate.</summary>
    private void RefuseFromPredicate()
    {
        if (predicate is not null)
        {
            throw new InvalidOperationException(
                "LabelOptions.Where cannot refill or dispose the result that its own call is filling. Use another result.");
        }
    }

    private void Require(LabelOutputs output)
    {
        _ = Outcome;
        if ((computed & output) == 0)
        {
            throw new InvalidOperationException(
                $"This result has no {output}. Add {nameof(LabelOutputs)}.{output} to "
                    + $"{nameof(LabelOptions)}.{nameof(LabelOptions.Outputs)} in the call that labels the image.");
        }
    }
}
