namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>
/// Opens a graphics API's device. It calls <paramref name="reportLoss"/>, from any thread, if it learns between calls that it is lost.
/// </summary>
internal delegate IGpuDevice DeviceOpener(Action reportLoss);

/// <summary>
/// Lends one device to all the labelers on an adapter. ComputeSharp has only one for each adapter, which is not safe across
/// threads; Vulkan drivers limit how many a process may have; and on both, each kernel is then compiled once.
/// </summary>
internal sealed class SharedAdapter(DeviceOpener open, BufferQuota quota)
{
    // One for all of the adapter's devices in turn, so that a lost one is gone before the next is opened.
    private readonly object gate = new();
    private SharedDevice? current;

    public IGpuDevice Lease()
    {
        lock (gate)
        {
            if (current is not { IsOpen: true })
            {
                current = new SharedDevice(gate, open, quota);
            }

            return new DeviceLease(current);
        }
    }
}
