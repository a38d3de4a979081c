using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>
/// libpng, FFmpeg, GTK and graphics drivers write to standard error themselves, which would bury our one-line errors.
/// </summary>
internal static partial class NativeMessages
{
    private const int StandardErrorDescriptor = 2;
    private const int WindowsStandardError = -12;
    private const int ProtectFromClose = 2, WriteOnly = 1;

    /// <summary>
    /// Call before OpenCV is loaded. Does nothing for a user who has set <c>OPENCV_LOG_LEVEL</c> to see such messages.
    /// </summary>
    public static void Mute()
    {
        if (Environment.GetEnvironmentVariable("OPENCV_LOG_LEVEL") is not null)
        {
            return;
        }

        // Console settles both on first use. So Console.Error keeps the real stream, and Spectre still sees a terminal.
        _ = (Console.Error, Console.IsErrorRedirected);
        if (OperatingSystem.IsWindows())
        {
            MuteOnWindows();
        }
        else
        {
            using SafeFileHandle nowhere =
                File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = Dup2((int)nowhere.DangerousGetHandle(), StandardErrorDescriptor);
        }

        // The runtime reports a crash on the muted stream.
        AppDomain.CurrentDomain.UnhandledException += (_, crash) => Console.Error.WriteLine(crash.ExceptionObject);
    }

    /// <summary>
    /// A C runtime reads the process's standard error once, as it starts. Those that start later, such as the one
    /// linked into OpenCV, get the new handle. The two shared ones have started already, and FFmpeg uses one of them,
    /// so each is redirected itself.
    /// </summary>
    private static unsafe void MuteOnWindows()
    {
        // _dup2 closes the handle that it replaces, which is the one that Console.Error writes to.
        _ = SetHandleInformation(GetStdHandle(WindowsStandardError), ProtectFromClose, ProtectFromClose);
        foreach (string name in (string[])["msvcrt.dll", "ucrtbase.dll"])
        {
            if (NativeLibrary.TryLoad(name, out nint runtime))
            {
                var open = (delegate* unmanaged[Cdecl]<byte*, int, int, int>)NativeLibrary.GetExport(runtime, "_open");
                var duplicate = (delegate* unmanaged[Cdecl]<int, int, int>)NativeLibrary.GetExport(runtime, "_dup2");
                fixed (byte* path = "NUL"u8)
                {
                    int descriptor = open(path, WriteOnly, 0);
                    _ = descriptor < 0 ? descriptor : duplicate(descriptor, StandardErrorDescriptor);
                }
            }
        }

        using SafeFileHandle nowhere =
            File.OpenHandle(@"\\.\NUL", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        _ = SetStdHandle(WindowsStandardError, nowhere.DangerousGetHandle());
        nowhere.SetHandleAsInvalid(); // The process owns it now.
    }

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Dup2(int source, int target);

    [LibraryImport("kernel32")]
    private static partial int SetStdHandle(int stream, nint handle);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport("kernel32")]
    private static partial int SetHandleInformation(nint handle, int mask, int flags);
}
