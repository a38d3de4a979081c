using System.Reflection;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Native;

namespace Ccl.OpenCv.Engine.Native;

/// <summary>The native engine's exports. A runtime compiled ahead of time cannot be unloaded, so it never is.</summary>
internal sealed unsafe class EngineLibrary
{
    public readonly delegate* unmanaged[Cdecl]<EndpointKind, void*, nint*, nint, void*, Ending> Open;
    public readonly delegate* unmanaged[Cdecl]<nint, Verb, void*, nint, void*, Ending> Call;
    public readonly delegate* unmanaged[Cdecl]<nint, Ending> Release;

    private static EngineLibrary? loaded;

    private EngineLibrary(nint library)
    {
        Open = (delegate* unmanaged[Cdecl]<EndpointKind, void*, nint*, nint, void*, Ending>)
            SystemLoader.Find(library, "ccl_open");
        Call = (delegate* unmanaged[Cdecl]<nint, Verb, void*, nint, void*, Ending>)
            SystemLoader.Find(library, "ccl_call");
        Release = (delegate* unmanaged[Cdecl]<nint, Ending>)SystemLoader.Find(library, "ccl_release");
    }

    /// <summary>A failure is not remembered, so each call gets the whole message. Two threads that race load one file.</summary>
    public static EngineLibrary Loaded => loaded ??= Load();

    private static string Version =>
        typeof(EngineLibrary).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    private static string Package => $"{EngineFiles.Package} {Version.Split('+')[0]}";

    private static EngineLibrary Load()
    {
        RefuseOtherPlatforms();

        // Only native code can ask the processor what it has, so the build that runs anywhere comes first.
        string folder = EngineFiles.FindFolder() ?? throw new DllNotFoundException(
            $"Before .NET 8, Ccl.OpenCv needs its native engine. Add the package {Package} to the program's project. "
                + $"{EngineFiles.Baseline} is in none of: {string.Join(", ", EngineFiles.Folders())}.");
        nint library = LoadMatching(Path.Combine(folder, EngineFiles.Baseline));
        if (((delegate* unmanaged[Cdecl]<long>)SystemLoader.Find(library, "ccl_layout"))() != Layout.Fingerprint())
        {
            throw new PlatformNotSupportedException(
                $"{RuntimeInformation.FrameworkDescription} lays out structs differently from the native engine of "
                    + "Ccl.OpenCv. Target .NET 8 or later, and please report this.");
        }

        bool usesAvx2 = Environment.GetEnvironmentVariable("DOTNET_EnableAVX2") != "0"
            && ((delegate* unmanaged[Cdecl]<int>)SystemLoader.Find(library, "ccl_can_run_avx2"))() != 0;
        return new EngineLibrary(usesAvx2 ? LoadMatching(Path.Combine(folder, EngineFiles.Avx2)) : library);
    }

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

        var getVersion = (delegate* unmanaged[Cdecl]<char*>)SystemLoader.Find(library, "ccl_version");
        string version = getVersion == null ? "unknown" : new string(getVersion());
        return version == Version
            ? library
            : throw new FileLoadException(
                $"Ccl.OpenCv is version {Version}, but its native engine {path} is version {version}. "
                    + $"Install the package {Package}, and rebuild.",
                path);
    }
}
