using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>What looking for one back end's devices found: the best first, or the reason that there are none.</summary>
internal sealed record DeviceSearch(IReadOnlyList<Device> Devices, string? WhyEmpty = null)
{
    public static DeviceSearch Nothing(string reason) => new([], reason);

    public static DeviceSearch Of(CclBackend backend, AdapterList found) =>
        new([.. found.Adapters.Select(adapter => DeviceOf(backend, adapter))], found.WhyEmpty);

    private static Device DeviceOf(CclBackend backend, GpuAdapter adapter) =>
        new(backend, adapter.Name, adapter.IsHardware, adapter.Open, AdapterHealth.Of(adapter));
}
