using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ccl.Core.Runtime;

/// <summary>
/// Keeps one worker off its caller's core, on Linux. Just after an OpenCV call, OpenCV's own threads are still
/// spinning on every other core, so the kernel would wake the worker on the caller's, where the two only take turns.
/// The worker follows the process when that is pinned to other cores, as by <c>taskset</c>.
/// </summary>
internal sealed unsafe partial class CoreAvoider
{
    private const int MaskWords = 16, ThisThread = 0;

    public static readonly bool IsSupported = OperatingSystem.IsLinux()
        && NativeLibrary.TryLoad("libc", typeof(CoreAvoider).Assembly, null, out _);

    // The cores that the worker may use, and those of the worker and of the process when it last looked.
    private Cores allowed, own, process;
    private readonly bool isKnown;
    private int avoided = -1;

    /// <summary>Made on the worker, which has inherited the cores of whatever thread happened to start it.</summary>
    public CoreAvoider()
    {
        isKnown = IsSupported && TryRead(ThisThread, out own) && TryRead(Environment.ProcessId, out process);
        allowed = process;
    }

    /// <summary>Returns -1 where it is not known.</summary>
    public static int CurrentCore() => IsSupported ? GetCore() : -1;

    public void Avoid(int core)
    {
        if (!isKnown || !TryRead(Environment.ProcessId, out Cores processNow) || !TryRead(ThisThread, out Cores ownNow))
        {
            return;
        }

        // Its own cores do not show every re-pinning: the new set may be just what it had narrowed itself to.
        if (!AreSame(processNow, process))
        {
            allowed = process = processNow;
        }
        else if (!AreSame(ownNow, own))
        {
            allowed = ownNow;
        }
        else if (core == avoided)
        {
            return;
        }

        MoveOff(core);
    }

    private static bool AreSame(in Cores first, in Cores second) =>
        ((ReadOnlySpan<ulong>)first).SequenceEqual(second);

    private static bool TryRead(int thread, out Cores cores)
    {
        Cores read = default;
        bool isRead = GetAffinity(thread, sizeof(Cores), (ulong*)&read) == 0;
        cores = read;
        return isRead;
    }

    private static bool TryMoveTo(Cores cores) => SetAffinity(ThisThread, sizeof(Cores), (ulong*)&cores) == 0;

    private void MoveOff(int core)
    {
        Cores others = allowed;
        if ((uint)core < 64 * MaskWords)
        {
            others[core / 64] &= ~(1UL << core);
        }

        // The kernel refuses a set with no core in it.
        _ = TryMoveTo(others) || TryMoveTo(allowed);
        _ = TryRead(ThisThread, out own);
        avoided = core;
    }

    [LibraryImport("libc", EntryPoint = "sched_getcpu")]
    private static partial int GetCore();

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nint size, ulong* cores);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint size, ulong* cores);

    /// <summary>A bit for each core.</summary>
    [InlineArray(MaskWords)]
    private struct Cores
    {
        private ulong first;
    }
}
