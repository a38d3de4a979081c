using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Labeling.Gpu.Sharing;
using Silk.NET.Vulkan;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>What a physical device offers, and what it asks of a program.</summary>
internal sealed unsafe class VulkanAdapter
{
    private const string PortabilitySubset = "VK_KHR_portability_subset", Maintenance4 = "VK_KHR_maintenance4";

    private VulkanAdapter(Vk api, PhysicalDevice handle, uint queueFamily)
    {
        HashSet<string> extensions = ExtensionsOf(api, handle);
        var buffers = new PhysicalDeviceMaintenance4Properties
        {
            SType = StructureType.PhysicalDeviceMaintenance4Properties,
            MaxBufferSize = ulong.MaxValue,
        };
        var memory = new PhysicalDeviceMaintenance3Properties
        {
            SType = StructureType.PhysicalDeviceMaintenance3Properties,
            PNext = extensions.Contains(Maintenance4) ? &buffers : null,
        };
        var ids = new PhysicalDeviceIDProperties { SType = StructureType.PhysicalDeviceIDProperties, PNext = &memory };
        var all = new PhysicalDeviceProperties2 { SType = StructureType.PhysicalDeviceProperties2, PNext = &ids };
        api.GetPhysicalDeviceProperties2(handle, &all);

        PhysicalDeviceLimits limits = all.Properties.Limits;
        ulong bufferBytes =
            Math.Min(limits.MaxStorageBufferRange, Math.Min(memory.MaxMemoryAllocationSize, buffers.MaxBufferSize));
        uint groupThreads = Math.Min(limits.MaxComputeWorkGroupInvocations, limits.MaxComputeWorkGroupSize[0]);
        int allocations = int.CreateSaturating(limits.MaxMemoryAllocationCount);

        Handle = handle;
        QueueFamily = queueFamily;
        Name = Marshal.PtrToStringUTF8((nint)all.Properties.DeviceName)!;
        Luid = ids.DeviceLuidvalid ? Unsafe.ReadUnaligned<long>(ids.DeviceLuid) : null;
        Type = all.Properties.DeviceType;
        Heaps = api.GetPhysicalDeviceMemoryProperties(handle);
        Limits = new GpuLimits((int)(bufferBytes / sizeof(int)), int.CreateSaturating(groupThreads));
        Quota = new BufferQuota(allocations, allocations);
        MaxAllocationBytes = memory.MaxMemoryAllocationSize;
        RequiredExtension = extensions.Contains(PortabilitySubset) ? PortabilitySubset : null;
    }

    public PhysicalDevice Handle { get; }

    public uint QueueFamily { get; }

    public string Name { get; }

    public long? Luid { get; }

    public PhysicalDeviceType Type { get; }

    public PhysicalDeviceMemoryProperties Heaps { get; }

    public GpuLimits Limits { get; }

    public BufferQuota Quota { get; }

    public ulong MaxAllocationBytes { get; }

    /// <summary>
    /// A driver on top of another API, such as MoltenVK, lists an extension that a program must enable.
    /// </summary>
    public string? RequiredExtension { get; }

    /// <summary>Returns null for a device that cannot run the shaders.</summary>
    public static VulkanAdapter? Describe(Vk api, PhysicalDevice handle)
    {
        PhysicalDeviceProperties properties = api.GetPhysicalDeviceProperties(handle);
        bool suffices = properties.ApiVersion >= Vk.Version11
            && properties.Limits.MaxPerStageDescriptorStorageBuffers >= GpuCommand.MaxBuffers;
        return suffices && ComputeFamily(api, handle) is uint family ? new VulkanAdapter(api, handle, family) : null;
    }

    private static HashSet<string> ExtensionsOf(Vk api, PhysicalDevice handle)
    {
        uint count = 0;
        HashSet<string> names = [];
        api.EnumerateDeviceExtensionProperties(handle, (byte*)null, &count, null);
        fixed (ExtensionProperties* extensions = new ExtensionProperties[count])
        {
            Result status = api.EnumerateDeviceExtensionProperties(handle, (byte*)null, &count, extensions);
            for (int i = 0; status >= 0 && extensions != null && i < count; i++)
            {
                names.Add(Marshal.PtrToStringUTF8((nint)extensions[i].ExtensionName)!);
            }
        }

        return names;
    }

    private static uint? ComputeFamily(Vk api, PhysicalDevice handle)
    {
        uint count = 0;
        api.GetPhysicalDeviceQueueFamilyProperties(handle, &count, null);
        QueueFamilyProperties* families = stackalloc QueueFamilyProperties[(int)count];
        api.GetPhysicalDeviceQueueFamilyProperties(handle, &count, families);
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
