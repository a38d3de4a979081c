using System.Reflection;
using System.Runtime.InteropServices;
using System.Security;
using Ccl.Core.Contract;
using Ccl.Native;

namespace Ccl.OpenCv.Engine.Native;

/// <summary>The native engine's exports. A runtime compiled ahead of time cannot be unloaded, so it never is.</summary>
internal sealed unsafe class EngineLibrary
{
    public readonly Opener Open;
    public readonly Caller Call;
    public readonly Releaser Release;

    private static EngineLibrary? loaded;

    private EngineLibrary(nint library)
    {
        Open = Bind<Opener>(library, "ccl_open");
        Call = Bind<Caller>(library, "ccl_call");
        Release = Bind<Releaser>(library, "ccl_release");
    }

    // Not function pointers: Mono takes a thread that calls one to be still in managed code, so a collection on any
    // other thread would wait for the call to end.
    [SuppressUnmanagedCodeSecurity]
    public delegate Ending Opener(EndpointKind kind, void* arguments, nint* endpoint, nint answer, void* state);

    [SuppressUnmanagedCodeSecurity]
    public delegate Ending Caller(nint endpoint, Verb verb, void* arguments, nint answer, void* state);

    [SuppressUnmanagedCodeSecurity]
    public delegate Ending Releaser(nint endpoint);

    private delegate long Question();

    /// <summary>
    /// A failure is not remembered, so each call gets the whole message. Racing threads load one file.
    /// </summary>
    public static EngineLibrary Loaded => loaded ??= Load();

    private static string Version =>
        typeof(EngineLibrary).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    private static string Package => $"{EngineFiles.Package} {Version.Split('+')[0]}";

    private static EngineLibrary Load()
    {
        RefuseOtherPlatforms();

        // Only native code can ask the processor what it has, so the build that runs anywhere comes first.
        string folder = EngineFiles.FindFolder() ?? throw new DllNotFoundException(
            $"Before .NET 8, Ccl.OpenCv needs its native engine. Add the package {Package} to the program's project. "
                + $"{EngineFiles.Baseline} is in none of: {string.Join(", ", EngineFiles.Folders())}.");
        nint library = LoadMatching(Path.Combine(folder, EngineFiles.Baseline));
        if (Bind<Question>(library, "ccl_layout")() != Layout.Fingerprint())
        {
            throw new PlatformNotSupportedException(
                $"{RuntimeInformation.FrameworkDescription} lays out structs differently from the native engine of "
                    + "Ccl.OpenCv. Target .NET 8 or later, and please report this.");
        }

        bool usesAvx2 = Environment.GetEnvironmentVariable("DOTNET_EnableAVX2") != "0"
            && Bind<Question>(library, "ccl_can_run_avx2")() != 0;
        return new EngineLibrary(usesAvx2 ? LoadMatching(Path.Combine(folder, EngineFiles.Avx2)) : library);
    }

    private static T Bind<T>(nint library, string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(SystemLoader.Find(library, name));

    private static void RefuseOtherPlatforms()
    {
        if (!Environment.Is64BitProcess)
        {
            throw new PlatformNotSupportedException(
                "Ccl.OpenCv needs a 64-bit process, and this one is 32-bit. In the program's project, set "
                    + "<PlatformTarget>x64</PlatformTarget> or clear \"Prefer 32-bit\". Under IIS or a test runner, "
                    + "choose its 64-bit host.");
        }

        if (!SystemLoader.IsX64 || !(OperatingSystem.IsWindows() || OperatingSystem.IsLinux()))
        {
            throw new PlatformNotSupportedException(
                "Before .NET 8, Ccl.OpenCv runs only on Windows x64 and Linux x64. Target .NET 8 or later to run on "
                    + $"{RuntimeInformation.OSDescription.Trim()}, {RuntimeInformation.ProcessArchitecture}.");
        }
    }

    private static nint LoadMatching(string path)
    {
        nint library = SystemLoader.Load(path, out string? failure);
        if (library == 0)
        {
            throw new DllNotFoundException(
                $"The native engine {path} could not be loaded: {failure?.TrimEnd('.')}. It needs "
                    + $"{EngineFiles.Requirement}, and both of the files in the package {Package}.");
        }

        string version = SystemLoader.Find(library, "ccl_version") == 0
            ? "unknown"
            : new string((char*)Bind<Question>(library, "ccl_version")());
        return version == Version
            ? library
            : throw new FileLoadException(
                $"Ccl.OpenCv is version {Version}, but its native engine {path} is version {version}. "
                    + $"Install the package {Package}, and rebuild.",
                path);
    }
}
