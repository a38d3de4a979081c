using Silk.NET.Vulkan;
using Buffer = Silk.NET.Vulkan.Buffer;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>Writes commands into one reused command buffer.</summary>
internal sealed unsafe class VulkanRecorder(Vk api, Device device, uint queueFamily) : IDisposable
{
    private const PipelineStageFlags Work = PipelineStageFlags.ComputeShaderBit | PipelineStageFlags.TransferBit;
    private const AccessFlags Writes = AccessFlags.ShaderWriteBit | AccessFlags.TransferWriteBit;
    private const AccessFlags AnyUse = Writes | AccessFlags.ShaderReadBit | AccessFlags.TransferReadBit;

    private readonly VulkanPipelines pipelines = new(api, device);
    private CommandPool commandPool;
    private CommandBuffer list;
    private DescriptorPool descriptorPool;
    private int descriptorSetCapacity;

    /// <summary>The last list returned must have finished running.</summary>
    public CommandBuffer Record(ReadOnlySpan<GpuCommand> commands)
    {
        ResetCommands();
        ResetDescriptors(commands.Length);
        var begin = new CommandBufferBeginInfo
        {
            SType = StructureType.CommandBufferBeginInfo,
            Flags = CommandBufferUsageFlags.OneTimeSubmitBit,
        };
        api.BeginCommandBuffer(list, &begin).Check();

        // Drivers treat a buffer barrier as a global one, so one stands for each series, and one follows the last
        // submission.
        bool needsBarrier = true;
        foreach (ref readonly GpuCommand command in commands)
        {
            if (command.Kind == GpuCommandKind.Barrier)
            {
                needsBarrier = true;
                continue;
            }

            if (needsBarrier)
            {
                Barrier(Work, AnyUse);
                needsBarrier = false;
            }

            if (command.Kind == GpuCommandKind.Dispatch)
            {
                Dispatch(command);
            }
            else
            {
                var region = new BufferCopy(0, 0, (ulong)command.Length * sizeof(int));
                api.CmdCopyBuffer(list, Handle(command, 0), Handle(command, 1), 1, &region);
            }
        }

        Barrier(PipelineStageFlags.HostBit, AccessFlags.HostReadBit);
        api.EndCommandBuffer(list).Check();
        return list;
    }

    public void Dispose()
    {
        api.DestroyCommandPool(device, commandPool, null);
        api.DestroyDescriptorPool(device, descriptorPool, null);
        pipelines.Dispose();
    }

    private static Buffer Handle(in GpuCommand command, int slot) => ((VulkanBuffer)command.Buffers[slot]!).Handle;

    private void ResetCommands()
    {
        if (list.Handle == 0)
        {
            var pool = new CommandPoolCreateInfo
            {
                SType = StructureType.CommandPoolCreateInfo,
                Flags = CommandPoolCreateFlags.TransientBit,
                QueueFamilyIndex = queueFamily,
            };
            api.CreateCommandPool(device, &pool, null, out CommandPool created).Check();
            commandPool = created;
            var one = new CommandBufferAllocateInfo
            {
                SType = StructureType.CommandBufferAllocateInfo,
                CommandPool = commandPool,
                CommandBufferCount = 1,
            };
            api.AllocateCommandBuffers(device, &one, out list).Check();
        }

        api.ResetCommandPool(device, commandPool, 0).Check();
    }

    private void ResetDescriptors(int setCount)
    {
        if (setCount <= descriptorSetCapacity)
        {
            api.ResetDescriptorPool(device, descriptorPool, 0).Check();
            return;
        }

        api.DestroyDescriptorPool(device, descriptorPool, null);
        descriptorPool = default;
        descriptorSetCapacity = 0;
        var size = new DescriptorPoolSize(DescriptorType.StorageBuffer, (uint)setCount * GpuCommand.MaxBuffers);
        var pool = new DescriptorPoolCreateInfo
        {
            SType = StructureType.DescriptorPoolCreateInfo,
            MaxSets = (uint)setCount,
            PoolSizeCount = 1,
            PPoolSizes = &size,
        };
        api.CreateDescriptorPool(device, &pool, null, out DescriptorPool created).Check();
        descriptorPool = created;
        descriptorSetCapacity = setCount;
    }

    private void Barrier(PipelineStageFlags before, AccessFlags use)
    {
        var barrier =
            new MemoryBarrier { SType = StructureType.MemoryBarrier, SrcAccessMask = Writes, DstAccessMask = use };
        api.CmdPipelineBarrier(list, Work, before, 0, 1, &barrier, 0, null, 0, null);
    }

    private void Dispatch(in GpuCommand command)
    {
        VulkanPipeline pipeline = pipelines.For(command.Kernel!);
        DescriptorSet set = Bind(command, pipeline.SetLayout);
        Span<int> constants = stackalloc int[VulkanPipelines.HeaderConstants + GpuCommand.MaxConstants];
        constants[0] = command.ThreadsX;
        constants[1] = command.ThreadsY;
        constants[2] = 1;
        command.Constants[..].CopyTo(constants[VulkanPipelines.HeaderConstants..]);
        api.CmdBindPipeline(list, PipelineBindPoint.Compute, pipeline.Handle);
        api.CmdBindDescriptorSets(list, PipelineBindPoint.Compute, pipeline.Layout, 0, 1, &set, 0, null);
        api.CmdPushConstants(list, pipeline.Layout, ShaderStageFlags.ComputeBit, 0,
            (uint)constants.Length * sizeof(int), ref constants[0]);
        api.CmdDispatch(list, (uint)command.Groups.X, (uint)command.Groups.Y, 1);
    }

    private DescriptorSet Bind(in GpuCommand command, DescriptorSetLayout layout)
    {
        var one = new DescriptorSetAllocateInfo
        {
            SType = StructureType.DescriptorSetAllocateInfo,
            DescriptorPool = descriptorPool,
            DescriptorSetCount = 1,
            PSetLayouts = &layout,
        };
        api.AllocateDescriptorSets(device, &one, out DescriptorSet set).Check();
        DescriptorBufferInfo* buffers = stackalloc DescriptorBufferInfo[GpuCommand.MaxBuffers];
        WriteDescriptorSet* writes = stackalloc WriteDescriptorSet[GpuCommand.MaxBuffers];
        for (int i = 0; i < command.BufferCount; i++)
        {
            buffers[i] = new DescriptorBufferInfo(Handle(command, i), 0, Vk.WholeSize);
            writes[i] = new WriteDescriptorSet
            {
                SType = StructureType.WriteDescriptorSet,
                DstSet = set,
                DstBinding = (uint)i,
                DescriptorCount = 1,
                DescriptorType = DescriptorType.StorageBuffer,
                PBufferInfo = buffers + i,
            };
        }

        api.UpdateDescriptorSets(device, (uint)command.BufferCount, writes, 0, null);
        return set;
    }
}
