using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;

namespace Ccl.OpenCv.Results;

/// <summary>Runs a request, and answers the engine's questions about where its answer goes.</summary>
internal abstract unsafe class Sink : IEndpoint
{
    private Holder? holder;
    private string? fallbackReason;

    /// <summary>Holds the inputs of the call under way, and must hold the outputs too.</summary>
    protected Holder Holder => holder!;

    public LabelOutcome Run(IEndpoint labeler, in LabelRequest request, Holder callHolder, out double? otsuLevel)
    {
        var call = new LabelCall { Request = request };
        holder = callHolder;
        fallbackReason = null;
        try
        {
            labeler.Call(Verb.Label, &call, this);
        }
        catch (DeviceException fault)
        {
            throw new CclDeviceException(fault.Message, fault.InnerException);
        }
        finally
        {
            holder = null;
        }

        otsuLevel = call.Request.OtsuLevel;
        return new LabelOutcome(call.Count, CclDevice.WithId(call.Device), fallbackReason);
    }

    public virtual void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        if (verb == Verb.OpenOutputs)
        {
            var question = (OutputsQuestion*)arguments;
            question->Targets = Open(*question->Request, question->Count);
        }
        else if (verb == Verb.TakeFallback)
        {
            NoteFallback(*(FallbackNotice*)arguments);
        }
        else
        {
            throw new NotSupportedException($"This call did not expect the engine to {verb}.");
        }
    }

    /// <summary>Comes once the inputs have been read, so an output may be the input.</summary>
    /// <param name="request">The call being answered.</param>
    /// <param name="count">The number of labels, background included.</param>
    protected abstract LabelTargets Open(in LabelRequest request, int count);

    private void NoteFallback(in FallbackNotice notice)
    {
        string reason = notice.Reason.ToString();
        fallbackReason = fallbackReason is null ? reason : $"{fallbackReason} {reason}";
        ComponentLabeler.RaiseFallback(new FallbackEventArgs(CclDevice.WithId(notice.Device), reason));
    }
}
