using Ccl.Core.Boundary;
using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Pipeline.Devices;

namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>
/// Goes round the boundary, so that probes and tests can put an engine of their own under the binding.
/// </summary>
internal static class Inside
{
    public static CclDevice Cpu => Device.Cpu.Outer;

    extension(CclDevice device)
    {
        public Device Inner => Device.WithId(device.Id);

        public IGpuDevice Open() => device.Inner.Open!();
    }

    extension(Device device)
    {
        public CclDevice Outer => CclDevice.WithId(device.Id);
    }

    public static CclDevice NewDevice(CclBackend backend, string name, bool isHardware, Func<IGpuDevice> open) =>
        new Device((Core.Contract.CclBackend)backend, name, isHardware, open).Outer;

    /// <summary>Tries each device in turn, as automatic choice does.</summary>
    public static DeviceChoice InOrder(params CclDevice[] devices) =>
        new([.. devices.Select<CclDevice, Func<Device?>>(device => () => device.Inner)], IsNamed: false);

    public static ComponentLabeler Labeler(
        DeviceChoice choice, GpuKernels kernels = GpuKernels.Runs, TimeProvider? time = null) =>
        new(
            new LabelerEndpoint(
                new DeviceRouter(choice, (Core.Contract.GpuKernels)kernels, time ?? TimeProvider.System)));
}
