using System.Diagnostics;
using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>How many threads a call may use: what <see cref="Cv2.SetNumThreads"/> allows.</summary>
internal static unsafe class OpenCvThreads
{
    private const string LibraryName = "OpenCvSharpExtern";
    private const int Lazily = 1, OnlyIfLoaded = 4;

    // Looking in vain searches the disk. Loading OpenCV takes longer than this, so no limit is missed.
    private static readonly long TicksBetweenLooks = Stopwatch.Frequency / 500;

    private static volatile bool isLoaded;
    private static long nextLook;

    public static int Limit => Math.Max(1, Cv2.GetNumThreads());

    /// <summary>
    /// For a call that must run with no native OpenCV. Until that is loaded, nobody can have set a limit.
    /// </summary>
    public static int LimitIfLoaded => isLoaded || LookForLibrary() ? Limit : Environment.ProcessorCount;

    // Asking OpenCvSharp would load the library, or fail for good if it is missing.
    private static bool LookForLibrary()
    {
        long now = Stopwatch.GetTimestamp();
        if (now >= Volatile.Read(ref nextLook))
        {
            Volatile.Write(ref nextLook, now + TicksBetweenLooks);
            if (RuntimeInformation.IsOSPlatform(OSPlatform.Windows) ? IsLoadedOnWindows()
                : RuntimeInformation.IsOSPlatform(OSPlatform.OSX) ? IsLoadedOnMac()
                : IsLoadedOnLinux())
            {
                isLoaded = true;
            }
        }

        return isLoaded;
    }

    private static bool IsLoadedOnWindows()
    {
        fixed (char* name = $"{LibraryName}.dll")
        {
            return GetModuleHandle(name) != 0;
        }
    }

    // Walking the loaded libraries would call managed code back under the loader's lock, where a collection deadlocks.
    private static bool IsLoadedOnLinux()
    {
        try
        {
            fixed (byte* name = "libOpenCvSharpExtern.so\0"u8)
            {
                // OpenCvSharp never unloads it, so the count that this adds does no harm.
                return OpenLibrary(name, Lazily | OnlyIfLoaded) != 0;
            }
        }
        catch (TypeLoadException)
        {
            Volatile.Write(ref nextLook, long.MaxValue);
            return false;
        }
    }

    private static bool IsLoadedOnMac()
    {
        for (uint i = 0; i < ImageCount(); i++)
        {
            if (Marshal.PtrToStringAnsi(ImageName(i))?.Contains(LibraryName) == true)
            {
                return true;
            }
        }

        return false;
    }

    [DllImport("kernel32", EntryPoint = "GetModuleHandleW")]
    private static extern nint GetModuleHandle(char* name);

    [DllImport("libdl.so.2", EntryPoint = "dlopen")]
    private static extern nint OpenLibrary(byte* name, int flags);

    [DllImport("libSystem", EntryPoint = "_dyld_image_count")]
    private static extern uint ImageCount();

    [DllImport("libSystem", EntryPoint = "_dyld_get_image_name")]
    private static extern nint ImageName(uint index);
}
