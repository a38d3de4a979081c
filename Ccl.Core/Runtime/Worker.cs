using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Ccl.Core.Runtime;

/// <summary>
/// One place in the <see cref="WorkerTeam"/>. Its thread starts when it is first woken and ends when it has long been
/// idle, since a live thread would keep a plug-in host from unloading the library.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as the library is loaded.")]
internal sealed unsafe partial class Worker(int index)
{
    public static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(8);

    private const int Absent = 0, Asleep = 1, Awake = 2, Wanted = 3;

    private readonly AutoResetEvent wakeUp = new(initialState: false);
    private int state;
    private long wokenAt;
    private long cpuTimeAtSleep;

    public int Index => index;

    /// <summary>Never throws: the loop is finished by the other threads if this one cannot be had.</summary>
    public void Wake()
    {
        int before = Interlocked.Exchange(ref state, Wanted);
        if (before == Asleep)
        {
            wakeUp.Set();
        }
        else if (before == Absent)
        {
            Start();
        }
    }

    /// <summary>
    /// Whether, since it woke, this thread has spent long off its core. Known only on Linux and macOS; Windows gives
    /// a thread that wakes a higher priority than those that kept running.
    /// </summary>
    public bool HasLostItsCore()
    {
        const long LongNanoseconds = 300_000;
        long cpuTime = CpuNanoseconds();
        double awake = Stopwatch.GetElapsedTime(wokenAt).TotalNanoseconds;
        return cpuTime >= 0 && awake - (cpuTime - cpuTimeAtSleep) > LongNanoseconds;
    }

    private static long CpuNanoseconds()
    {
        const int LinuxThreadClock = 3, MacThreadClock = 16;
        nint* time = stackalloc nint[2];
        bool isKnown = OperatingSystem.IsLinux() ? CoreAvoider.IsSupported && GetTime(LinuxThreadClock, time) == 0
            : OperatingSystem.IsMacOS() && GetTime(MacThreadClock, time) == 0;
        return isKnown ? (time[0] * 1_000_000_000L) + time[1] : -1;
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, nint* secondsAndNanoseconds);

    private void Start()
    {
        try
        {
            new Thread(Serve) { IsBackground = true, Name = "Ccl worker" }.UnsafeStart();
        }
        catch (Exception exception)
        {
            Volatile.Write(ref state, Absent);
            if (exception is ThreadInterruptedException)
            {
                Thread.CurrentThread.Interrupt();
            }
        }
    }

    private void Serve()
    {
        var cores = new CoreAvoider();
        cpuTimeAtSleep = CpuNanoseconds();
        wokenAt = Stopwatch.GetTimestamp();
        do
        {
            Interlocked.Exchange(ref state, Awake);
            cores.Avoid(WorkerTeam.CallerCore);
            WorkerTeam.Join(this);
        }
        while (AwaitLoop());
    }

    /// <summary>Returns false if none came, and the thread has given up its place.</summary>
    private bool AwaitLoop()
    {
        // Bridges the gap between the loops of one call.
        long deadline = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 20_000);
        while (Stopwatch.GetTimestamp() < deadline)
        {
            if (Volatile.Read(ref state) == Wanted)
            {
                return true;
            }

            Thread.Yield();
        }

        cpuTimeAtSleep = CpuNanoseconds();
        if (Interlocked.CompareExchange(ref state, Asleep, Awake) == Awake && !wakeUp.WaitOne(IdleLife))
        {
            if (Interlocked.CompareExchange(ref state, Absent, Asleep) == Asleep)
            {
                return false;
            }

            // A waker came just in time, and its signal must not be left for the next sleep.
            wakeUp.WaitOne();
        }

        wokenAt = Stopwatch.GetTimestamp();
        return true;
    }
}
