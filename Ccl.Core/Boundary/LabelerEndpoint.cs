using Ccl.Core.Contract;
using Ccl.Core.Pipeline;
using Ccl.Core.Pipeline.Devices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Boundary;

/// <summary>Labels images and volumes. Many threads may call it at once.</summary>
internal sealed unsafe class LabelerEndpoint(DeviceRouter router) : IEndpoint
{
    private volatile bool isClosed;

    public static LabelerEndpoint Open(in LabelerSettings settings)
    {
        if (settings.MayWarmUp && WarmUp.IsDue())
        {
            WarmUp.Start();
        }

        DeviceChoice choice = settings.Device == DeviceFacts.NoId
            ? DeviceCatalog.Machine.Choose(settings.Backend, settings.BackendVariable.ToString())
            : DeviceChoice.Named(Device.WithId(settings.Device));
        return new LabelerEndpoint(new DeviceRouter(choice, settings.Kernels, TimeProvider.System));
    }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        switch (verb)
        {
            case Verb.Label:
                Label(ref *(LabelCall*)arguments, caller!);
                break;
            case Verb.MakeMask:
                Disposal.ThrowIf(isClosed);
                MaskEndpoint.Make((MaskOnlyCall*)arguments);
                break;
            case Verb.FindFirstDevice:
                *(int*)arguments = router.First.Id;
                break;
            case Verb.CountRetainedBytes:
                *(long*)arguments = router.RetainedBytes;
                break;
            case Verb.Close:
                isClosed = true;
                router.Dispose();
                break;
            default:
                throw Endpoints.Unknown(verb);
        }
    }

    private void Label(ref LabelCall call, IEndpoint caller)
    {
        using var sink = CallerSink.Rent(caller);
        call.Count = router.Label(ref call.Request, sink, out Device device);
        call.Device = device.Id;
    }
}
