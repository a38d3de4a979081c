using System.Runtime.InteropServices;

namespace Ccl.OpenCv.Mats;

/// <summary>Spares a large new output most of its page faults, where Linux gives huge pages on request.</summary>
internal static unsafe class HugePages
{
    // Below this the C allocator reuses its own memory, which has been touched already.
    private const long FewestBytes = 32 << 20;
    private const long PageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    private static bool isMissing;

    public static void Ask(byte* fresh, long bytes)
    {
        if (bytes < FewestBytes || isMissing || !RuntimeInformation.IsOSPlatform(OSPlatform.Linux))
        {
            return;
        }

        long first = ((long)fresh + PageBytes - 1) & -PageBytes, end = ((long)fresh + bytes) & -PageBytes;
        try
        {
            _ = Advise((nint)first, (nint)(end - first), AdviseHugePages);
        }
        catch (TypeLoadException)
        {
            isMissing = true;
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
