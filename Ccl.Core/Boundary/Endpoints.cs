using Ccl.Core.Contract;

namespace Ccl.Core.Boundary;

/// <summary>The one way into the engine.</summary>
internal static unsafe class Endpoints
{
    public static IEndpoint Open(EndpointKind kind, void* arguments) => kind switch
    {
        EndpointKind.Devices => new DeviceEndpoint(),
        EndpointKind.Labeler => LabelerEndpoint.Open(*(LabelerSettings*)arguments),
        EndpointKind.Strips => new StripEndpoint(*(StripSettings*)arguments),
        EndpointKind.Regions => new RegionEndpoint(),
        EndpointKind.Masks => new MaskEndpoint(),
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The engine has no such endpoint."),
    };

    public static NotSupportedException Unknown(Verb verb) => new($"This endpoint of the engine cannot {verb}.");
}
