using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>The mapped memory of one frame: what the host packs, and the reply that it reads.</summary>
internal sealed class Staging : IScratch
{
    public Staging(IGpuDevice device)
    {
        Upload = Buffers.Add(new GpuBuffer(device, GpuMemory.Upload));
        Readback = Buffers.Add(new GpuBuffer(device, GpuMemory.Readback));
    }

    public BufferSet Buffers { get; } = new();

    public GpuBuffer Upload { get; }

    public GpuBuffer Readback { get; }
}
