using Ccl.Core.Contract;
using Ccl.Core.Pipeline.Devices;
using Ccl.Core.Runs;
using Ccl.OpenCv.Interop;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// The answer to one call on a volume. It owns its Mats, and can be passed to the next call to be refilled.
/// Do not read it on one thread while another refills it.
/// </summary>
public sealed class VolumeResult : IDisposable, IVolumeSink
{
    private readonly object gate = new();
    private VolumeComponentList components = new();
    private Mat? labels;
    private Mat? mask;
    private LabelTargets? spans;
    private LabelOutcome? outcome;
    private LabelOutputs computed;
    private bool isDisposed;

    /// <summary>Makes an empty result, for a loop to pass to every call.</summary>
    public VolumeResult()
    {
    }

    /// <summary>The number of labels: the components, and one for the background.</summary>
    public int Count => Outcome.Count;

    /// <summary>The device that gave this answer.</summary>
    public CclDevice Device => Outcome.Device;

    /// <summary>Why <see cref="Device"/> is not the one that was tried first, or null if it is.</summary>
    public string? FallbackReason => Outcome.FallbackReason;

    /// <summary>
    /// Each voxel's label, as CV_32SC1 of size (depth, height, width). 0 is the background, and the components are numbered
    /// without gaps in the order of their first voxels.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Labels"/>, or wrote them to a span.
    /// </exception>
    public Mat Labels => Volume(LabelOutputs.Labels, labels);

    /// <summary>255 at each voxel that has a label and 0 elsewhere, as CV_8UC1 of size (depth, height, width).</summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Mask"/>, or wrote it to a span.
    /// </exception>
    public Mat Mask => Volume(LabelOutputs.Mask, mask);

    /// <summary>The components in label order, without the background: item i has label i + 1. Reading them makes no native call.</summary>
    /// <exception cref="InvalidOperationException">The call did not ask for <see cref="LabelOutputs.Stats"/>.</exception>
    public IReadOnlyList<VolumeComponent> Components
    {
        get
        {
            Require(LabelOutputs.Stats);
            return components;
        }
    }

    Span<VolumeSums> IVolumeSink.Rows => components.Rows;

    private LabelOutcome Outcome
    {
        get
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            return outcome
                ?? throw new InvalidOperationException("This result holds no answer: no call has filled it yet, or the last one failed.");
        }
    }

    /// <summary>Frees the Mats. If a call on another thread is filling them, waits for it first.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            labels?.Dispose();
            mask?.Dispose();
            components = new VolumeComponentList();
            isDisposed = true;
        }
    }

    LabelTargets ILabelSink.Open(in LabelRequest request, int count)
    {
        components.Reset(request.WantsStats ? count - 1 : 0, request.MultiValued);
        return new LabelTargets
        {
            Labels = request.LabelSize == 0 ? default : spans?.Labels ?? Create(ref labels, request, MatType.CV_32SC1),
            Mask = !request.WantsMask ? default : spans?.Mask ?? Create(ref mask, request, MatType.CV_8UC1),
        };
    }

    /// <summary>Runs a request into this result, with the volumes going to <paramref name="callerSpans"/> if there are any.</summary>
    internal VolumeResult Fill(DeviceRouter router, LabelRequest request, LabelOutputs outputs, LabelTargets? callerSpans)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            outcome = null;
            spans = callerSpans;
            computed = outputs;
            outcome = router.Label(ref request, this);
            return this;
        }
    }

    private static unsafe Plane Create(ref Mat? mat, in LabelRequest request, MatType type)
    {
        if (mat is not { IsDisposed: false })
        {
            mat = new Mat();
        }

        mat.Create(type, request.Stack.Depth, request.Stack.Height, request.Width);
        int size = mat.ElemSize();
        return new Plane(mat.DataPointer, (nint)request.Width * size, size);
    }

    private Mat Volume(LabelOutputs output, Mat? mat)
    {
        Require(output);
        return spans is null
            ? mat!
            : throw new InvalidOperationException($"{output} went to the span passed to the call, so there is no Mat.");
    }

    private void Require(LabelOutputs output)
    {
        _ = Outcome;
        if ((computed & output) == 0)
        {
            throw new InvalidOperationException(
                $"This result has no {output}. Add LabelOutputs.{output} to VolumeOptions.Outputs in the call that labels the volume.");
        }
    }
}
