using Ccl.Core.Labeling.Gpu.Sharing;
using Silk.NET.Vulkan;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>Lists the Vulkan devices that can run the shaders.</summary>
internal static unsafe class VulkanAdapters
{
    private const string NoLoader =
        "The Vulkan loader was not found. Install your GPU's driver; "
            + "on Debian or Ubuntu, the packages libvulkan1 and mesa-vulkan-drivers.";
    private const string NoDriver =
        "No Vulkan 1.1 driver was found. Install your GPU's driver; "
            + "on Debian or Ubuntu, the package mesa-vulkan-drivers.";

    public static AdapterList Find(InstanceFactory? createInstance = null, string[]? loaderNames = null)
    {
        if (VulkanInstance.Load(createInstance, loaderNames) is not { } instance)
        {
            return AdapterList.Nothing(NoLoader);
        }

        return instance.Status == Result.Success ? List(instance.Api, instance.Handle) : Refused(instance.Status);
    }

    public static AdapterList List(Vk api, Instance instance)
    {
        uint count = 0;
        Result status = api.EnumeratePhysicalDevices(instance, &count, null);
        var handles = new PhysicalDevice[count];
        fixed (PhysicalDevice* first = handles)
        {
            if (status < 0 || (status = api.EnumeratePhysicalDevices(instance, &count, first)) < 0)
            {
                return Refused(status);
            }
        }

        GpuAdapter[] adapters =
        [
            .. handles.Take((int)count)
                .Select(handle => VulkanAdapter.Describe(api, handle))
                .OfType<VulkanAdapter>()
                .OrderBy(Rank)
                .Select(adapter => Share(api, adapter)),
        ];
        return adapters.Length > 0 ? new AdapterList(adapters) : AdapterList.Nothing(NoDriver);
    }

    private static AdapterList Refused(Result status) => AdapterList.Nothing($"{NoDriver} Vulkan reported {status}.");

    private static int Rank(VulkanAdapter adapter) => adapter.Type switch
    {
        PhysicalDeviceType.DiscreteGpu => 0,
        PhysicalDeviceType.IntegratedGpu => 1,
        PhysicalDeviceType.Cpu => 3,
        _ => 2,
    };

    private static GpuAdapter Share(Vk api, VulkanAdapter adapter)
    {
        // Vulkan tells of a loss only as the result of a call.
        var shared = new SharedAdapter(reportLoss => new VulkanDevice(api, adapter), adapter.Quota);
        return new GpuAdapter(adapter.Name, adapter.Type != PhysicalDeviceType.Cpu, shared.Lease)
        {
            Luid = adapter.Luid,
        };
    }
}
