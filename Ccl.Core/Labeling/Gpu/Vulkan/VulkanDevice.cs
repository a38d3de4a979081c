using Silk.NET.Vulkan;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>
/// The device interface on Vulkan: one logical device with one compute queue. Labelers reach it through
/// <see cref="Sharing.SharedAdapter"/>.
/// </summary>
internal sealed unsafe class VulkanDevice : IGpuDevice
{
    private readonly Vk api;
    private readonly VulkanAdapter adapter;
    private readonly Queue queue;
    private readonly VulkanRecorder recorder;
    private Device device;

    public VulkanDevice(Vk api, VulkanAdapter adapter)
    {
        this.api = api;
        this.adapter = adapter;

        // As on Direct3D, a shader that follows a wrong index then stays inside its buffer, and the answer's checks can
        // report it.
        PhysicalDeviceFeatures offered = api.GetPhysicalDeviceFeatures(adapter.Handle);
        var features = new PhysicalDeviceFeatures { RobustBufferAccess = offered.RobustBufferAccess };
        fixed (byte* name = System.Text.Encoding.ASCII.GetBytes($"{adapter.RequiredExtension}\0"))
        {
            byte* extension = name;
            float priority = 1;
            var queues = new DeviceQueueCreateInfo
            {
                SType = StructureType.DeviceQueueCreateInfo,
                QueueFamilyIndex = adapter.QueueFamily,
                QueueCount = 1,
                PQueuePriorities = &priority,
            };
            var settings = new DeviceCreateInfo
            {
                SType = StructureType.DeviceCreateInfo,
                QueueCreateInfoCount = 1,
                PQueueCreateInfos = &queues,
                EnabledExtensionCount = adapter.RequiredExtension is null ? 0u : 1u,
                PpEnabledExtensionNames = &extension,
                PEnabledFeatures = &features,
            };
            api.CreateDevice(adapter.Handle, &settings, null, out device).Check();
        }

        queue = api.GetDeviceQueue(device, adapter.QueueFamily, 0);
        recorder = new VulkanRecorder(api, device, adapter.QueueFamily);
    }

    public GpuLimits Limits => adapter.Limits;

    public IGpuBuffer Allocate(GpuMemory memory, int length) => new VulkanBuffer(api, device, adapter, memory, length);

    public void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        CommandBuffer list = recorder.Record(commands);
        var submission =
            new SubmitInfo { SType = StructureType.SubmitInfo, CommandBufferCount = 1, PCommandBuffers = &list };
        api.QueueSubmit(queue, 1, &submission, default).Check();
        Result waited = api.QueueWaitIdle(queue);
        if (waited is not (Result.Success or Result.ErrorDeviceLost))
        {
            // The GPU may still use buffers that are about to be freed.
            api.DeviceWaitIdle(device);
        }

        waited.Check();
    }

    public void Dispose()
    {
        if (device.Handle != 0)
        {
            recorder.Dispose();
            api.DestroyDevice(device, null);
            device = default;
        }
    }
}
