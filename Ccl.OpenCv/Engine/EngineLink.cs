using Ccl.Core.Contract;

namespace Ccl.OpenCv.Engine;

/// <summary>The binding's only way to the engine.</summary>
internal static unsafe class EngineLink
{
    private static IEndpoint? devices, regions;

    // Threads that race here open one too many, which holds nothing yet.
    public static IEndpoint Devices => devices ??= Open(EndpointKind.Devices, null);

    public static IEndpoint Regions => regions ??= Open(EndpointKind.Regions, null);

#if NET
    public static IEndpoint Open(EndpointKind kind, void* arguments) => Core.Boundary.Endpoints.Open(kind, arguments);
#else
    public static IEndpoint Open(EndpointKind kind, void* arguments) => Native.NativeEndpoint.Open(kind, arguments);
#endif

    /// <summary>Makes a call that takes nothing, and gives one value.</summary>
    public static T Ask<T>(this IEndpoint endpoint, Verb verb)
        where T : unmanaged
    {
        T answer = default;
        endpoint.Call(verb, &answer, null);
        return answer;
    }

    /// <summary>Makes a call that is answered by a string, or by none.</summary>
    public static string? AskText(this IEndpoint endpoint, Verb verb, int subject)
    {
        var receiver = new TextReceiver();
        endpoint.Call(verb, &subject, receiver);
        return receiver.Text;
    }

    private sealed class TextReceiver : IEndpoint
    {
        public string? Text { get; private set; }

        public void Call(Verb verb, void* arguments, IEndpoint? caller) => Text = ((Text*)arguments)->ToString();
    }
}
