using Ccl.Core.Contract;
using Ccl.Core.Pipeline.Devices;

namespace Ccl.Core.Boundary;

/// <summary>Lists and describes the machine's devices.</summary>
internal sealed unsafe class DeviceEndpoint : IEndpoint
{
    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        switch (verb)
        {
            case Verb.ListDevices:
                foreach (Device listed in DeviceCatalog.Machine.All)
                {
                    int id = listed.Id;
                    caller!.Call(Verb.TakeDevice, &id, null);
                }

                break;
            case Verb.DescribeDevice:
                var facts = (DeviceFacts*)arguments;
                Device device = Device.WithId(facts->Id);
                facts->Backend = device.Backend;
                facts->IsHardware = device.IsHardware;
                break;
            case Verb.NameDevice:
                Send(Device.WithId(*(int*)arguments).Name, caller!);
                break;
            case Verb.ExplainAbsence:
                Send(DeviceCatalog.Machine.Search(*(CclBackend*)arguments).WhyEmpty, caller!);
                break;
            case Verb.Close:
                break;
            default:
                throw Endpoints.Unknown(verb);
        }
    }

    private static void Send(string? message, IEndpoint caller)
    {
        if (message is not null)
        {
            fixed (char* characters = message)
            {
                var text = new Text(characters, message.Length);
                caller.Call(Verb.TakeText, &text, null);
            }
        }
    }
}
