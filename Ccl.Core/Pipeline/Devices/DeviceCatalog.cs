using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Vulkan;
using Ccl.Core.Simd;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>Finds devices, and chooses among them. No driver is loaded until its back end is asked about.</summary>
internal sealed class DeviceCatalog(
    Func<DeviceSearch> findDirectX, Func<DeviceSearch> findVulkan, Func<bool>? mayHaveGpu = null)
{
    public const string BackendVariable = LabelerSettings.VariableName;

    private readonly Lazy<DeviceSearch> directX = new(() => Guarded(CclBackend.DirectX, findDirectX));
    private readonly Lazy<DeviceSearch> vulkan = new(() => Guarded(CclBackend.Vulkan, findVulkan));

    public static string CpuName => $"{RuntimeInformation.ProcessArchitecture} with {SimdWidth.Widest}-bit vectors";

    public static DeviceCatalog Machine { get; } =
        new(FindDirectX, () => DeviceSearch.Of(CclBackend.Vulkan, VulkanAdapters.Find()), GpuNodes.MayExist);

    public IReadOnlyList<Device> All => [.. directX.Value.Devices, .. vulkan.Value.Devices, Device.Cpu];

    public DeviceSearch Search(CclBackend backend) => backend switch
    {
        CclBackend.DirectX => directX.Value,
        CclBackend.Vulkan => vulkan.Value,
        CclBackend.Cpu or CclBackend.Auto or CclBackend.Fastest => new DeviceSearch([Device.Cpu]),
        _ => throw new ArgumentOutOfRangeException(
            nameof(backend), backend, "Pass CclBackend.Auto, DirectX, Vulkan, Cpu or Fastest."),
    };

    /// <summary>
    /// A back end named in code wins over <paramref name="variable"/>, the value of <c>CCL_BACKEND</c>.
    /// </summary>
    public DeviceChoice Choose(CclBackend backend, string? variable)
    {
        CclBackend wanted = backend == CclBackend.Auto ? Parse(variable) : backend;
        if (wanted == CclBackend.Cpu
            || (wanted is CclBackend.Auto or CclBackend.Fastest && mayHaveGpu?.Invoke() == false))
        {
            return new DeviceChoice([], IsNamed: true);
        }

        if (wanted == CclBackend.Auto)
        {
            return new DeviceChoice(
                [() => BestHardware(CclBackend.DirectX), () => BestHardware(CclBackend.Vulkan)], IsNamed: false);
        }

        if (wanted == CclBackend.Fastest)
        {
            return Timed();
        }

        DeviceSearch found = Search(wanted);
        return found.Devices.Count > 0
            ? DeviceChoice.Named(found.Devices[0])
            : throw new DeviceException(
                $"The {wanted} back end{(backend == wanted ? "" : $", which {BackendVariable} names,")} is not "
                    + "available. "
                    + $"{found.WhyEmpty}");
    }

    private static CclBackend Parse(string? variable) => variable?.Trim().ToUpperInvariant() switch
    {
        null or "" or "AUTO" => CclBackend.Auto,
        "DIRECTX" => CclBackend.DirectX,
        "VULKAN" => CclBackend.Vulkan,
        "CPU" => CclBackend.Cpu,
        "FASTEST" => CclBackend.Fastest,
        _ => throw new DeviceException(
            $"{BackendVariable} is '{variable}', but must be auto, directx, vulkan, cpu or fastest."),
    };

    // Whatever a broken driver or a missing assembly throws, the other back ends must still work.
    private static DeviceSearch Guarded(CclBackend backend, Func<DeviceSearch> find)
    {
        try
        {
            return find();
        }
        catch (Exception exception)
        {
            return DeviceSearch.Nothing($"Looking for {backend} devices failed: {exception.Message}");
        }
    }

    private static DeviceSearch FindDirectX()
    {
        if (!OperatingSystem.IsWindowsVersionAtLeast(10))
        {
            return DeviceSearch.Nothing(
                "DirectX 12 needs Windows 10 or later. Use the Vulkan or the CPU back end here.");
        }

#if CCL_DIRECTX
        return DeviceSearch.Of(CclBackend.DirectX, Labeling.Gpu.DirectX.DirectXAdapter.FindAll());
#else
        return DeviceSearch.Nothing(
            "This copy of Ccl.OpenCv was built without DirectX. Install a release package, or build it on Windows.");
#endif
    }

    private DeviceChoice Timed()
    {
        IEnumerable<Device> gpus = All.Where(device => device is { IsHardware: true, Open: not null });
        Func<Device?>[] finders = [.. gpus.Select<Device, Func<Device?>>(gpu => () => gpu)];
        return new DeviceChoice(finders, IsNamed: false) { IsTimed = true };
    }

    private Device? BestHardware(CclBackend backend) =>
        Search(backend).Devices.FirstOrDefault(device => device.IsHardware);
}
