using Silk.NET.Vulkan;
using VkPipeline = Silk.NET.Vulkan.Pipeline;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>Each kernel's pipeline and layout, made on first use.</summary>
internal sealed unsafe class VulkanPipelines(Vk api, Device device) : IDisposable
{
    /// <summary>The dispatch size in threads comes before a shader's own constants, as in ComputeSharp.</summary>
    public const int HeaderConstants = 3;

    private readonly Dictionary<Kernel, VulkanPipeline> pipelines = [];

    public VulkanPipeline For(Kernel kernel)
    {
        if (!pipelines.TryGetValue(kernel, out VulkanPipeline? pipeline))
        {
            // Listed first, so that Dispose frees whatever a failed compilation made.
            pipelines[kernel] = pipeline = new VulkanPipeline();
            CreateLayouts(kernel, pipeline);
            Compile(kernel, pipeline);
        }

        return pipeline;
    }

    public void Dispose()
    {
        foreach (VulkanPipeline pipeline in pipelines.Values)
        {
            api.DestroyPipeline(device, pipeline.Handle, null);
            api.DestroyPipelineLayout(device, pipeline.Layout, null);
            api.DestroyDescriptorSetLayout(device, pipeline.SetLayout, null);
        }

        pipelines.Clear();
    }

    private void CreateLayouts(Kernel kernel, VulkanPipeline pipeline)
    {
        DescriptorSetLayoutBinding* bindings = stackalloc DescriptorSetLayoutBinding[kernel.BufferCount];
        for (uint i = 0; i < kernel.BufferCount; i++)
        {
            bindings[i] =
                new DescriptorSetLayoutBinding(i, DescriptorType.StorageBuffer, 1, ShaderStageFlags.ComputeBit);
        }

        var set = new DescriptorSetLayoutCreateInfo
        {
            SType = StructureType.DescriptorSetLayoutCreateInfo,
            BindingCount = (uint)kernel.BufferCount,
            PBindings = bindings,
        };
        api.CreateDescriptorSetLayout(device, &set, null, out DescriptorSetLayout setLayout).Check();
        pipeline.SetLayout = setLayout;

        var constants = new PushConstantRange(
            ShaderStageFlags.ComputeBit, 0, (HeaderConstants + GpuCommand.MaxConstants) * sizeof(int));
        var whole = new PipelineLayoutCreateInfo
        {
            SType = StructureType.PipelineLayoutCreateInfo,
            SetLayoutCount = 1,
            PSetLayouts = &setLayout,
            PushConstantRangeCount = 1,
            PPushConstantRanges = &constants,
        };
        api.CreatePipelineLayout(device, &whole, null, out PipelineLayout layout).Check();
        pipeline.Layout = layout;
    }

    private void Compile(Kernel kernel, VulkanPipeline pipeline)
    {
        byte[] spirV = kernel.LoadSpirV();
        fixed (byte* code = spirV, entry = "Execute\0"u8)
        {
            var source = new ShaderModuleCreateInfo
            {
                SType = StructureType.ShaderModuleCreateInfo,
                CodeSize = (nuint)spirV.Length,
                PCode = (uint*)code,
            };
            api.CreateShaderModule(device, &source, null, out ShaderModule module).Check();
            try
            {
                var stage = new PipelineShaderStageCreateInfo
                {
                    SType = StructureType.PipelineShaderStageCreateInfo,
                    Stage = ShaderStageFlags.ComputeBit,
                    Module = module,
                    PName = entry,
                };
                var settings = new ComputePipelineCreateInfo
                {
                    SType = StructureType.ComputePipelineCreateInfo,
                    Stage = stage,
                    Layout = pipeline.Layout,
                };
                api.CreateComputePipelines(device, default, 1, &settings, null, out VkPipeline handle).Check();
                pipeline.Handle = handle;
            }
            finally
            {
                api.DestroyShaderModule(device, module, null);
            }
        }
    }
}

internal sealed class VulkanPipeline
{
    public DescriptorSetLayout SetLayout { get; set; }

    public PipelineLayout Layout { get; set; }

    public VkPipeline Handle { get; set; }
}
