using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>How many threads a call may use: what <see cref="Cv2.SetNumThreads"/> allows.</summary>
internal static unsafe partial class OpenCvThreads
{
    private static bool isLoaded;

    public static int Limit => Math.Max(1, Cv2.GetNumThreads());

    /// <summary>For a call that must run with no native OpenCV. Until that is loaded, nobody can have set a limit.</summary>
    public static int LimitIfLoaded => isLoaded || (isLoaded = FindLibrary()) ? Limit : Environment.ProcessorCount;

    private static ReadOnlySpan<byte> LibraryName => "OpenCvSharpExtern"u8;

    // Asking OpenCvSharp would load the library, or fail for good if it is missing.
    private static bool FindLibrary() =>
        OperatingSystem.IsWindows() ? GetModuleHandle("OpenCvSharpExtern.dll") != 0
        : OperatingSystem.IsLinux() ? VisitLibraries(&Visit, 0) != 0
        : OperatingSystem.IsMacOS() && FindImage();

    private static bool FindImage()
    {
        for (uint i = 0; i < ImageCount(); i++)
        {
            if (IsOpenCv(ImageName(i)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsOpenCv(byte* path) => MemoryMarshal.CreateReadOnlySpanFromNullTerminated(path).IndexOf(LibraryName) >= 0;

    /// <summary>A library's record starts with its address, and then its path.</summary>
    [UnmanagedCallersOnly]
    private static int Visit(byte** library, nint size, nint state) => IsOpenCv(library[1]) ? 1 : 0;

    [LibraryImport("kernel32", EntryPoint = "GetModuleHandleW", StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint GetModuleHandle(string name);

    [LibraryImport("libc", EntryPoint = "dl_iterate_phdr")]
    private static partial int VisitLibraries(delegate* unmanaged<byte**, nint, nint, int> visit, nint state);

    [LibraryImport("libSystem", EntryPoint = "_dyld_image_count")]
    private static partial uint ImageCount();

    [LibraryImport("libSystem", EntryPoint = "_dyld_get_image_name")]
    private static partial byte* ImageName(uint index);
}
