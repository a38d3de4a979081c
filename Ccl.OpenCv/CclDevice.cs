using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Pipeline.Devices;

namespace Ccl.OpenCv;

/// <summary>A GPU, a software adapter, or the CPU.</summary>
public sealed class CclDevice
{
    private string? name;

    internal CclDevice(CclBackend backend, string? name, bool isHardware, Func<IGpuDevice>? open = null)
    {
        this.name = name;
        Backend = backend;
        IsHardware = isHardware;
        Open = open;
    }

    /// <summary>
    /// Every device on this machine: DirectX, Vulkan, then the CPU, each with its best first. Found once for the process.
    /// </summary>
    public static IReadOnlyList<CclDevice> All => DeviceCatalog.Machine.All;

    /// <summary>The device that <see cref="GpuCv2"/> and the <see cref="MatExtensions"/> try first.</summary>
    /// <exception cref="CclDeviceException"><c>CCL_BACKEND</c> names a back end that is unknown or missing.</exception>
    public static CclDevice Default => ComponentLabeler.Shared.Device;

    /// <summary>The back end that drives this device; never <see cref="CclBackend.Auto"/> or <see cref="CclBackend.Fastest"/>.</summary>
    public CclBackend Backend { get; }

    /// <summary>The name that the driver gives, or for the CPU its architecture and vector width.</summary>
    public string Name => name ??= DeviceCatalog.CpuName;

    /// <summary>
    /// False for an adapter that imitates a GPU in software, such as WARP or lavapipe. True for a real GPU and for the CPU back end.
    /// </summary>
    public bool IsHardware { get; }

    /// <summary>Opens a GPU; null for the CPU.</summary>
    internal Func<IGpuDevice>? Open { get; }

    /// <summary>Says why a back end has no device here, and what to install.</summary>
    /// <param name="backend">The back end to ask about.</param>
    /// <returns>The reason, or null if it has a device.</returns>
    public static string? WhyUnavailable(CclBackend backend) => DeviceCatalog.Machine.Search(backend).WhyEmpty;

    /// <summary>The back end and the name, with a note if the device is a software adapter.</summary>
    public override string ToString() => $"{Backend}: {Name}{(IsHardware ? "" : " (software)")}";
}
