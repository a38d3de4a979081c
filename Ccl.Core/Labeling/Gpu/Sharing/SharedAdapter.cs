namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>
/// Opens a graphics API's device, which calls <paramref name="reportLoss"/>, from any thread, if it learns between
/// calls that it is lost.
/// </summary>
internal delegate IGpuDevice DeviceOpener(Action reportLoss);

/// <summary>
/// Lends one device to all the labelers on an adapter. Drivers limit how many a process may have, and each kernel is
/// then compiled once.
/// </summary>
internal sealed class SharedAdapter(DeviceOpener open, BufferQuota quota)
{
    // One for all of the adapter's devices in turn, so that a lost one is gone before the next is opened.
    private readonly object gate = new();
    private SharedDevice? current;

    /// <summary>Whether a sound device outlives its last labeler. Finalizers must then be able to free it.</summary>
    public bool StaysOpen { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public IGpuDevice Lease()
    {
        lock (gate)
        {
            while (current is { IsOpen: false, IsFreed: false })
            {
                // Another thread is still packing or reading a frame in the lost device's memory.
                Monitor.Wait(gate);
            }

            if (current is not { IsOpen: true })
            {
                current = new SharedDevice(gate, open, quota, StaysOpen, Time);
            }

            return new DeviceLease(current);
        }
    }
}
