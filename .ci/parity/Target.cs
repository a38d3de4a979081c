namespace Ccl.OpenCv.Tests.Support;

/// <summary>As the tests' own class, but with only the devices and kernels that the public API can name.</summary>
public sealed class Target(CclDevice device, GpuKernels kernels)
{
    public static IEnumerable<Target> All =>
        from device in CclDevice.All
        from kernels in device.Backend == CclBackend.Cpu ? [GpuKernels.Runs] : Enum.GetValues<GpuKernels>()
        select new Target(device, kernels);

    public static IEnumerable<Target> LeftOut => [];

    public CclDevice Device => device;

    public bool IsSlow => !device.IsHardware && kernels == GpuKernels.Paper;

    public ComponentLabeler Open() => new(device, kernels);

    public override string ToString() => $"{device.Backend}{kernels}";
}
