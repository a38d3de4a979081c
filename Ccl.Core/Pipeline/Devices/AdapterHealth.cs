using System.Collections.Concurrent;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>
/// The resets of one GPU, through whichever API and labeler met them. Windows stops the machine at the sixth timeout
/// within a minute, so after a hang, or two losses that close together, automatic choice must not try it again.
/// </summary>
internal sealed class AdapterHealth
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);
    private static readonly ConcurrentDictionary<long, AdapterHealth> ByLuid = [];

    private readonly object gate = new();
    private long lastLoss;
    private volatile int losses;
    private volatile string? whyRetired;

    public int Losses => losses;

    /// <summary>Null, or the end of a sentence that starts with the device.</summary>
    public string? WhyRetired => whyRetired;

    /// <summary>Only Windows has both APIs, and there each adapter has a LUID.</summary>
    public static AdapterHealth Of(GpuAdapter adapter) =>
        adapter.Luid is long luid ? ByLuid.GetOrAdd(luid, _ => new AdapterHealth()) : new AdapterHealth();

    /// <param name="fault">What a labeler met.</param>
    /// <param name="lossesAtOpening">
    /// <see cref="Losses"/> when it opened the device. One reset reaches every labeler that was open, and counts once.
    /// </param>
    /// <param name="time">The clock.</param>
    public void Report(GpuFault fault, int lossesAtOpening, TimeProvider time)
    {
        lock (gate)
        {
            if (fault == GpuFault.Hung)
            {
                whyRetired ??= "hung, so this process no longer chooses it.";
            }

            if (fault is GpuFault.Lost or GpuFault.Hung && lossesAtOpening == losses)
            {
                if (losses > 0 && time.GetElapsedTime(lastLoss) <= Window)
                {
                    whyRetired ??= "was lost twice within a minute, so this process no longer chooses it.";
                }

                lastLoss = time.GetTimestamp();
                losses++;
            }
        }
    }
}
