using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Runtime;

namespace Ccl.OpenCv.Benchmarks.Rivals;

/// <summary>A buffer on the device, with the staging buffers that carry data to it and from it.</summary>
internal sealed unsafe class StagedBuffer(IGpuDevice device, BufferSet buffers)
{
    private readonly GpuBuffer onDevice = buffers.Add(new GpuBuffer(device, GpuMemory.Device));
    private readonly GpuBuffer upload = buffers.Add(new GpuBuffer(device, GpuMemory.Upload));
    private readonly GpuBuffer readback = buffers.Add(new GpuBuffer(device, GpuMemory.Readback));

    public IGpuBuffer Current => onDevice.Current;

    /// <summary>What the last download brought, once it has been submitted.</summary>
    public int* Downloaded => readback.Current.Mapped;

    public IGpuBuffer Reserve(long length) => onDevice.Reserve(length);

    /// <summary>Returns the memory to fill before the list is submitted.</summary>
    public int* Upload(CommandList list, int length)
    {
        list.Upload(upload.Reserve(length), Current, length);
        return upload.Current.Mapped;
    }

    public void Download(CommandList list, int length) => list.Download(Current, readback.Reserve(length), length);
}
