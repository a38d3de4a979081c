using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;

namespace Ccl.OpenCv.Engine.Native;

/// <summary>Loads a library by its full path. .NET Standard 2.0 has no <c>NativeLibrary</c>.</summary>
internal static class SystemLoader
{
    private const int SearchSystemAndOwnFolder = 0x800 | 0x100, BindNow = 2;

    /// <summary>
    /// .NET Framework names the machine's architecture, not that of an x64 process that Windows on Arm emulates.
    /// </summary>
    public static bool IsX64 =>
        RuntimeInformation.ProcessArchitecture == Architecture.X64
        || (OperatingSystem.IsWindows() && Environment.GetEnvironmentVariable("PROCESSOR_ARCHITECTURE") == "AMD64");

    /// <summary>Returns zero, with the system's reason, if it cannot.</summary>
    public static nint Load(string path, out string? failure)
    {
        nint library;
        if (OperatingSystem.IsWindows())
        {
            library = LoadLibraryExW(path, 0, SearchSystemAndOwnFolder);
            failure = library == 0 ? new Win32Exception(Marshal.GetLastWin32Error()).Message : null;
        }
        else
        {
            // Binding dlerror clears the error, so it is bound beforehand.
            dlerror();
            library = dlopen(Terminated(path), BindNow);
            failure = library == 0 ? Marshal.PtrToStringAnsi(dlerror()) : null;
        }

        return library;
    }

    /// <summary>Returns zero if there is no such export.</summary>
    public static nint Find(nint library, string name) =>
        OperatingSystem.IsWindows() ? GetProcAddress(library, Terminated(name)) : dlsym(library, Terminated(name));

    private static byte[] Terminated(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("kernel32.dll", CharSet = CharSet.Unicode, ExactSpelling = true, SetLastError = true)]
    private static extern nint LoadLibraryExW(string path, nint file, int flags);

    [DllImport("kernel32.dll", ExactSpelling = true)]
    private static extern nint GetProcAddress(nint library, byte[] name);

    [DllImport("libdl.so.2")]
    private static extern nint dlopen(byte[] path, int flags);

    [DllImport("libdl.so.2")]
    private static extern nint dlsym(nint library, byte[] name);

    [DllImport("libdl.so.2")]
    private static extern nint dlerror();
}
