using System.Reflection;
using System.Runtime.InteropServices;
using Ccl.Core.Boundary;
using Ccl.Core.Contract;

namespace Ccl.Native;

/// <summary>What the native library exports. An exception that left one of these would end the process.</summary>
internal static unsafe class Exports
{
    private static readonly nint Version = Marshal.StringToHGlobalUni(
        typeof(Exports).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);

    /// <summary>Its form never changes, so that any binding can tell that this engine is not its own.</summary>
    [UnmanagedCallersOnly(EntryPoint = "ccl_version")]
    public static char* GetVersion() => (char*)Version;

    [UnmanagedCallersOnly(EntryPoint = "ccl_can_run_avx2")]
    public static long CanRunAvx2() => Processor.CanRunAvx2Build() ? 1 : 0;

    [UnmanagedCallersOnly(EntryPoint = "ccl_layout")]
    public static long GetLayout() => Layout.Fingerprint();

    [UnmanagedCallersOnly(EntryPoint = "ccl_open")]
    public static Ending Open(EndpointKind kind, void* arguments, nint* endpoint, nint answer, void* state)
    {
        try
        {
            *endpoint = GCHandle.ToIntPtr(GCHandle.Alloc(Endpoints.Open(kind, arguments)));
            return Ending.Returned;
        }
        catch (Exception error)
        {
            return HostEndpoint.Report(error, answer, state);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "ccl_call")]
    public static Ending Call(nint endpoint, Verb verb, void* arguments, nint answer, void* state)
    {
        try
        {
            ((IEndpoint)GCHandle.FromIntPtr(endpoint).Target!).Call(verb, arguments, new HostEndpoint(answer, state));
            return Ending.Returned;
        }
        catch (Exception error)
        {
            return HostEndpoint.Report(error, answer, state);
        }
    }

    /// <summary>
    /// Closes the endpoint too: the engine allocates so little that its own collector might never run.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "ccl_release")]
    public static Ending Release(nint endpoint)
    {
        GCHandle handle = GCHandle.FromIntPtr(endpoint);
        try
        {
            ((IEndpoint)handle.Target!).Call(Verb.Close, null, null);
            return Ending.Returned;
        }
        catch (Exception)
        {
            return Ending.EngineThrew;
        }
        finally
        {
            handle.Free();
        }
    }
}
