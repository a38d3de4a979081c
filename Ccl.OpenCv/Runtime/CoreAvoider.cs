using System.Runtime.InteropServices;

namespace Ccl.OpenCv.Runtime;

/// <summary>
/// Keeps one helper thread off its caller's core, on Linux. Just after an OpenCV call, OpenCV's own workers are still
/// spinning on every other core, so the kernel would wake the helper on the caller's, where the two only take turns.
/// </summary>
internal sealed unsafe partial class CoreAvoider
{
    private const int MaskWords = 16, ThisThread = 0;

    private static readonly bool IsSupported = OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libc", typeof(CoreAvoider).Assembly, null, out _);

    private readonly ulong[] allowed = new ulong[MaskWords];
    private readonly bool isKnown;
    private int avoided = -1;

    /// <summary>Made on the helper, to learn the cores that it was given.</summary>
    public CoreAvoider()
    {
        fixed (ulong* cores = allowed)
        {
            isKnown = IsSupported && GetAffinity(ThisThread, MaskWords * sizeof(ulong), cores) == 0;
        }
    }

    /// <summary>Returns -1 where it is not known.</summary>
    public static int CurrentCore() => IsSupported ? GetCore() : -1;

    public void Avoid(int core)
    {
        if (isKnown && core != avoided && (uint)core < 64 * MaskWords)
        {
            ulong* cores = stackalloc ulong[MaskWords];
            allowed.CopyTo(new Span<ulong>(cores, MaskWords));
            cores[core / 64] &= ~(1UL << core);
            avoided = core;

            // If that leaves no core, the kernel refuses and nothing changes.
            _ = SetAffinity(ThisThread, MaskWords * sizeof(ulong), cores);
        }
    }

    [LibraryImport("libc", EntryPoint = "sched_getcpu")]
    private static partial int GetCore();

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nint size, ulong* cores);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint size, ulong* cores);
}
