namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>How many buffers a device can have at one time.</summary>
/// <param name="ForShaders">Those of <see cref="GpuMemory.Device"/>.</param>
/// <param name="InAll">Staging buffers too.</param>
internal readonly record struct BufferQuota(int ForShaders, int InAll)
{
    /// <summary>ComputeSharp has descriptors for 2,048 buffers on a device.</summary>
    public static BufferQuota DirectX => new(ForShaders: 2048, InAll: int.MaxValue);
}
