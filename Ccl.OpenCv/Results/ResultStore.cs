using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Rules;
using OpenCvSharp;

namespace Ccl.OpenCv.Results;

/// <summary>What the results of images and of volumes both hold, and the life that both lead.</summary>
/// <param name="owner">The public type.</param>
/// <param name="isVolume">Whether it is a volume's.</param>
internal sealed unsafe class ResultStore(Type owner, bool isVolume) : Sink
{
    private Mat? labels, mask;
    private MemoryPressure? pressure;
    private LabelTargets spans;
    private bool hasSpans;
    private Func<Component, bool>? predicate;
    private LabelOutcome outcome;
    private double? otsuLevel;
    private LabelOutputs computed;
    private DeferredLabeling? deferred;
    private volatile bool hasAnswer, isDeferred;
    private bool isDisposed;

    /// <summary>Held during a call. It keeps other threads out, but not that call's own predicate.</summary>
    public object Gate => this;

    public Tables Tables { get; private set; } = new();

    /// <summary>Made by the first call that wants it.</summary>
    public RegionMemory? Regions { get; private set; }

    /// <summary>Of the image that was labeled.</summary>
    public Size Size { get; private set; }

    public LabelOutcome Outcome
    {
        get
        {
            Require(LabelOutputs.None);
            return isDeferred ? LabelLate() : outcome;
        }
    }

    public double? OtsuLevel
    {
        get
        {
            Require(LabelOutputs.None);
            return otsuLevel;
        }
    }

    public Mat Labels => Image(LabelOutputs.Labels, labels);

    public Mat Mask => Image(LabelOutputs.Mask, mask);

    /// <summary>Throws unless there is an answer, and it has that output.</summary>
    public void Require(LabelOutputs output)
    {
        ObjectDisposedException.ThrowIf(isDisposed, owner);
        if (!hasAnswer)
        {
            throw new InvalidOperationException(
                "This result holds no answer: no call has filled it yet, or the last one failed.");
        }

        if ((computed & output) != output)
        {
            string options = isVolume ? nameof(VolumeOptions) : nameof(LabelOptions);
            throw new InvalidOperationException(
                $"This result has no {output}. Add {nameof(LabelOutputs)}.{output} to {options}.Outputs "
                + $"in the call that labels the {(isVolume ? "volume" : "image")}.");
        }
    }

    /// <summary>Runs a request, with the images going to <paramref name="callerSpans"/> if there are any.</summary>
    /// <remarks>The caller holds the <see cref="Gate"/>.</remarks>
    public void Fill(
        IEndpoint labeler, in LabelRequest request, Holder holder, Func<Component, bool>? where,
        in LabelTargets callerSpans)
    {
        ObjectDisposedException.ThrowIf(isDisposed, owner);
        RefuseFromPredicate();
        hasAnswer = false;
        spans = callerSpans;
        hasSpans = callerSpans.Labels.IsPresent;
        predicate = where;
        Size = new Size(request.Width, request.Height);
        Tables.Clear(request.MultiValued);
        try
        {
            isDeferred = DeferredLabeling.Suits(request);
            if (isDeferred)
            {
                Plane pixels = OpenImages(request, holder, default).Mask;
                otsuLevel = (deferred ??= new DeferredLabeling()).MakeMask(labeler, request, pixels);
            }
            else
            {
                outcome = Run(labeler, request, holder, out otsuLevel);
            }
        }
        finally
        {
            predicate = null;
        }

        computed = (request.LabelSize != 0 ? LabelOutputs.Labels : 0) | (request.WantsStats ? LabelOutputs.Stats : 0)
            | (request.WantsMask ? LabelOutputs.Mask : 0) | (request.WantsRegions ? LabelOutputs.Regions : 0);
        hasAnswer = true;
    }

    /// <remarks>The caller holds the <see cref="Gate"/>.</remarks>
    public void Release()
    {
        RefuseFromPredicate();
        isDisposed = true;
        MatPool.Shared.Recycle(labels);
        MatPool.Shared.Recycle(mask);
        pressure?.Dispose();
        deferred?.Release();

        // A list of components that the caller has kept goes on showing the old tables.
        Tables = null!;
        Regions = null;
    }

    public override void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        switch (verb)
        {
            case Verb.OpenTable:
                Tables.Open(ref *(TableQuestion*)arguments, Holder);
                break;
            case Verb.OpenRegions:
                // Another thread may still be reading the last frame's runs, and then keeps them.
                Regions = Regions is { IsBeingRead: false } ? Regions : new RegionMemory();
                Regions.Open(ref *(RegionsQuestion*)arguments, Holder);
                break;
            case Verb.Admit:
                var question = (AdmitQuestion*)arguments;
                question->IsAdmitted = predicate!(new Component(Tables, question->Label - 1));
                break;
            default:
                base.Call(verb, arguments, caller);
                break;
        }
    }

    protected override LabelTargets Open(in LabelRequest request, int count) =>
        OpenImages(request, Holder, request.WantsStats && !isVolume ? Tables.Open(count, Holder) : default);

    private LabelOutcome LabelLate()
    {
        lock (Gate)
        {
            Require(LabelOutputs.None);
            outcome = isDeferred ? deferred!.Label() : outcome;
            isDeferred = false;
            return outcome;
        }
    }

    private LabelTargets OpenImages(in LabelRequest request, Holder holder, LabelTargets targets)
    {
        if (request.LabelSize != 0)
        {
            targets.Labels = hasSpans ? spans.Labels : Create(ref labels, request, MatType.CV_32SC1, holder);
        }

        if (request.WantsMask)
        {
            targets.Mask = hasSpans ? spans.Mask : Create(ref mask, request, MatType.CV_8UC1, holder);
        }

        // What a result's Mats hold is native, so the collector would not otherwise hurry to free a forgotten one.
        if (!hasSpans && (request.LabelSize != 0 || request.WantsMask))
        {
            long bytes = request.PixelCount * ((labels is null ? 0 : sizeof(int)) + (mask is null ? 0 : sizeof(byte)));
            (pressure ??= new MemoryPressure()).Set(bytes);
        }

        return targets;
    }

    private Plane Create(ref Mat? mat, in LabelRequest request, MatType type, Holder holder)
    {
        int rows = request.SliceHeight;
        int? slices = isVolume ? request.Stack.Depth : null;
        if (mat is not { IsDisposed: false })
        {
            mat = MatPool.Shared.Take(new MatShape(slices, rows, request.Width, type));
        }

        return holder.Create(mat, rows, request.Width, type, slices);
    }

    private Mat Image(LabelOutputs output, Mat? mat)
    {
        Require(output);
        return hasSpans
            ? throw new InvalidOperationException($"{output} went to the span passed to the call, so there is no Mat.")
            : mat!;
    }

    private void RefuseFromPredicate()
    {
        if (predicate is not null)
        {
            throw new InvalidOperationException(
                "LabelOptions.Where cannot refill or dispose the result that its own call is filling. "
                + "Use another result.");
        }
    }
}
