using Ccl.Core.Pipeline;
using Ccl.Core.Pipeline.Devices;
using Ccl.Core.Runs;
using Ccl.Core.Simd;
using Ccl.OpenCv.Benchmarks.Probes;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>One way to run the labeler: a device, with a vector width or a set of kernels.</summary>
public sealed class Target
{
    private static readonly int[] VectorWidths = [512, 256, 128];

    private readonly string name;
    private readonly DeviceChoice choice;
    private readonly GpuKernels kernels;

    private Target(string name, CclDevice device, GpuKernels kernels = GpuKernels.Runs, Func<HostStages> cpu = null) =>
        (this.name, Device, this.kernels, choice) =
            (name, device, kernels,
                cpu is null
                    ? DeviceChoice.Named(device.Inner)
                    : DeviceChoice.Named(device.Inner) with { CreateStages = cpu });

    public static IEnumerable<Target> Cpus =>
        VectorWidths.Where(bits => bits <= SimdWidth.Widest)
            .Select(bits => new Target($"Cpu{bits}", Inside.Cpu, cpu: () => new HostStages(vectorBits: bits)))
            .Append(new Target(
                "CpuThinBands",
                Inside.Cpu,
                cpu: () => new HostStages(new BandLayout(PixelsPerThread: 1, PixelsPerBand: 64))));

    public static IEnumerable<Target> Gpus => EveryGpu.Where(target => RunLength.IsWhole || !target.IsSlow);

    /// <summary>The slow targets, in a run that keeps them for the comparisons of shapes with OpenCV.</summary>
    public static IEnumerable<Target> LeftOut => EveryGpu.Where(target => !RunLength.IsWhole && target.IsSlow);

    public static IEnumerable<Target> All => Cpus.Concat(Gpus);

    /// <summary>Any one GPU, for tests of the code above the device interface.</summary>
    public static CclDevice AnyGpu =>
        DirectXDevices is [var first, ..] ? first : ValidatedVulkan.Require();

    public CclDevice Device { get; }

    /// <summary>A software device spends seconds on a large image when it has a thread for each pixel.</summary>
    public bool IsSlow => !Device.IsHardware && kernels == GpuKernels.Paper;

    public ComponentLabeler Open(TimeProvider time = null) => Inside.Labeler(choice, kernels, time);

    public override string ToString() => name;

    private static IEnumerable<Target> EveryGpu =>
        from device in DirectXDevices.Concat(ValidatedVulkan.Devices).Index()
        from kernels in Enum.GetValues<GpuKernels>()
        select new Target($"{device.Item.Backend}{device.Index}{kernels}", device.Item, kernels);

    private static CclDevice[] DirectXDevices =>
        [.. DeviceCatalog.Machine.Search(Core.Contract.CclBackend.DirectX).Devices.Select(device => device.Outer)];
}
