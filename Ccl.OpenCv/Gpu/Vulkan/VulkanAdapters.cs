using System.Runtime.InteropServices;
using Silk.NET.Vulkan;

namespace Ccl.OpenCv.Gpu.Vulkan;

/// <summary>Lists the Vulkan devices that can run the shaders.</summary>
internal static unsafe class VulkanAdapters
{
    private const string NoLoader = "The Vulkan loader was not found. Install your GPU's driver; on Debian or Ubuntu, the packages libvulkan1 and mesa-vulkan-drivers.";
    private const string NoDriver = "No Vulkan 1.1 driver was found. Install your GPU's driver; on Debian or Ubuntu, the package mesa-vulkan-drivers.";

    public static AdapterList Find(InstanceFactory? createInstance = null, string[]? loaderNames = null)
    {
        if (VulkanInstance.Load(createInstance, loaderNames) is not { } instance)
        {
            return AdapterList.Nothing(NoLoader);
        }

        uint count = 0;
        Result status = instance.Status == Result.Success ? instance.Api.EnumeratePhysicalDevices(instance.Handle, &count, null) : instance.Status;
        var adapters = new PhysicalDevice[count];
        fixed (PhysicalDevice* first = adapters)
        {
            if (status < 0 || (status = instance.Api.EnumeratePhysicalDevices(instance.Handle, &count, first)) < 0)
            {
                return AdapterList.Nothing($"{NoDriver} Vulkan reported {status}.");
            }
        }

        GpuAdapter[] devices = [.. adapters.Take((int)count).OrderBy(adapter => Rank(instance.Api, adapter)).Select(adapter => Describe(instance.Api, adapter)).OfType<GpuAdapter>()];
        return devices.Length > 0 ? new AdapterList(devices) : AdapterList.Nothing(NoDriver);
    }

    private static int Rank(Vk api, PhysicalDevice adapter) => api.GetPhysicalDeviceProperties(adapter).DeviceType switch
    {
        PhysicalDeviceType.DiscreteGpu => 0,
        PhysicalDeviceType.IntegratedGpu => 1,
        PhysicalDeviceType.Cpu => 3,
        _ => 2,
    };

    private static GpuAdapter? Describe(Vk api, PhysicalDevice adapter)
    {
        PhysicalDeviceProperties properties = api.GetPhysicalDeviceProperties(adapter);
        if (properties.ApiVersion < Vk.Version11 || ComputeFamily(api, adapter) is not uint family)
        {
            return null;
        }

        var limits = new GpuLimits((int)(properties.Limits.MaxStorageBufferRange / sizeof(int)), (int)properties.Limits.MaxComputeWorkGroupInvocations);
        string name = Marshal.PtrToStringUTF8((nint)properties.DeviceName)!;
        return new GpuAdapter(name, properties.DeviceType != PhysicalDeviceType.Cpu, () => new VulkanDevice(api, adapter, family, limits));
    }

    private static uint? ComputeFamily(Vk api, PhysicalDevice adapter)
    {
        uint count = 0;
        api.GetPhysicalDeviceQueueFamilyProperties(adapter, &count, null);
        QueueFamilyProperties* families = stackalloc QueueFamilyProperties[(int)count];
        api.GetPhysicalDeviceQueueFamilyProperties(adapter, &count, families);
        for (uint i = 0; i < count; i++)
        {
            if (families[i].QueueFlags.HasFlag(QueueFlags.ComputeBit))
            {
                return i;
            }
        }

        return null;
    }
}
