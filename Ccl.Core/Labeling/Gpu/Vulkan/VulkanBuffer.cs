using Silk.NET.Vulkan;
using Buffer = Silk.NET.Vulkan.Buffer;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>A buffer with its own allocation: device-local for shaders, or mapped for staging.</summary>
internal sealed unsafe class VulkanBuffer : IGpuBuffer
{
    private const MemoryPropertyFlags Mappable =
        MemoryPropertyFlags.HostVisibleBit | MemoryPropertyFlags.HostCoherentBit;

    private readonly Vk api;
    private readonly Device device;
    private Buffer handle;
    private DeviceMemory memory;

    public VulkanBuffer(Vk api, Device device, VulkanAdapter adapter, GpuMemory kind, int length)
    {
        this.api = api;
        this.device = device;
        try
        {
            BufferUsageFlags usage = BufferUsageFlags.TransferSrcBit | BufferUsageFlags.TransferDstBit
                | (kind == GpuMemory.Device ? BufferUsageFlags.StorageBufferBit : 0);
            var settings = new BufferCreateInfo
            {
                SType = StructureType.BufferCreateInfo,
                Size = (ulong)length * sizeof(int),
                Usage = usage,
            };
            api.CreateBuffer(device, &settings, null, out Buffer created).Check();
            handle = created;

            MemoryRequirements needs = api.GetBufferMemoryRequirements(device, handle);
            var allocation = new MemoryAllocateInfo
            {
                SType = StructureType.MemoryAllocateInfo,
                AllocationSize = needs.Size,
                MemoryTypeIndex = ChooseType(adapter, needs, kind),
            };
            api.AllocateMemory(device, &allocation, null, out DeviceMemory allocated).Check();
            memory = allocated;
            api.BindBufferMemory(device, handle, memory, 0).Check();
            if (kind != GpuMemory.Device)
            {
                void* address;
                api.MapMemory(device, memory, 0, Vk.WholeSize, 0, &address).Check();
                Mapped = (int*)address;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Buffer Handle => handle;

    public int* Mapped { get; }

    public void Dispose()
    {
        api.DestroyBuffer(device, handle, null);
        api.FreeMemory(device, memory, null);
        handle = default;
        memory = default;
    }

    private static uint ChooseType(VulkanAdapter adapter, MemoryRequirements needs, GpuMemory kind)
    {
        // A buffer within the limits can still be padded past this one.
        if (needs.Size > adapter.MaxAllocationBytes)
        {
            throw new GpuFaultException(
                GpuFault.TooLarge,
                $"cannot hold this image: it needs {needs.Size} bytes in one piece, "
                    + $"and the limit is {adapter.MaxAllocationBytes}.");
        }

        PhysicalDeviceMemoryProperties heaps = adapter.Heaps;

        // Reading uncached memory is many times slower than the transfer itself.
        ReadOnlySpan<MemoryPropertyFlags> choices = kind switch
        {
            GpuMemory.Device => [MemoryPropertyFlags.DeviceLocalBit, MemoryPropertyFlags.None],
            GpuMemory.Readback => [Mappable | MemoryPropertyFlags.HostCachedBit, Mappable],
            _ => [Mappable],
        };
        foreach (MemoryPropertyFlags wanted in choices)
        {
            for (int i = 0; i < heaps.MemoryTypeCount; i++)
            {
                MemoryType type = heaps.MemoryTypes[i];
                if ((needs.MemoryTypeBits >> i & 1) != 0 && (type.PropertyFlags & wanted) == wanted
                    && heaps.MemoryHeaps[(int)type.HeapIndex].Size >= needs.Size)
                {
                    return (uint)i;
                }
            }
        }

        throw new GpuFaultException(
            GpuFault.TooLarge, $"cannot hold this image: it has no {kind} memory of {needs.Size} bytes.");
    }
}
