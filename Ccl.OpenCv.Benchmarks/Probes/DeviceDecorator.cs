using Ccl.Core.Labeling.Gpu;

namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>A device that passes everything on, for subclasses to watch or alter.</summary>
internal class DeviceDecorator(IGpuDevice inner) : IGpuDevice
{
    public virtual GpuLimits Limits => inner.Limits;

    protected IGpuDevice Inner => inner;

    /// <summary>A device like <paramref name="device"/>, each opening of which is wrapped.</summary>
    public static CclDevice Wrap(CclDevice device, Func<IGpuDevice, IGpuDevice> wrap, bool? isHardware = null) =>
        Inside.NewDevice(device.Backend, device.Name, isHardware ?? device.IsHardware, () => wrap(device.Open()));

    public virtual IGpuBuffer Allocate(GpuMemory memory, int length) => inner.Allocate(memory, length);

    public virtual void Submit(ReadOnlySpan<GpuCommand> commands) => inner.Submit(commands);

    public void BeginFrame() => inner.BeginFrame();

    public void EndFrame() => inner.EndFrame();

    public virtual void Dispose() => inner.Dispose();
}
