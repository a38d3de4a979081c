namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>One labeler's use of a shared device. After a loss it only throws: a new lease gets a new device.</summary>
internal sealed class DeviceLease : IGpuDevice
{
    private readonly SharedDevice device;
    private bool isDisposed;

    public DeviceLease(SharedDevice device)
    {
        this.device = device;
        device.Join();
    }

    public GpuLimits Limits => device.Limits;

    public IGpuBuffer Allocate(GpuMemory memory, int length) => device.Allocate(memory, length);

    public void BeginFrame() => device.BeginFrame();

    public void EndFrame() => device.EndFrame();

    public void Submit(ReadOnlySpan<GpuCommand> commands) => device.Submit(commands);

    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            device.Leave();
        }
    }
}
