using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>One of ComputeSharp's three kinds of buffer.</summary>
[SupportedOSPlatform("windows6.2")]
internal sealed unsafe class DirectXBuffer : IGpuBuffer
{
    private readonly IDisposable resource;

    [UnconditionalSuppressMessage(
        "Trimming", "IL2026", Justification = "ComputeSharp reflects over the fields of int, which is never trimmed.")]
    public DirectXBuffer(GraphicsDevice device, GpuMemory memory, int length)
    {
        if (memory == GpuMemory.Device)
        {
            resource = ComputeSharpInternals.CreateBuffer<ReadWriteBuffer<int>>(device, length)
                ?? device.AllocateReadWriteBuffer<int>(length);
            return;
        }

        // Staging buffers stay mapped, outside the managed heap, for their whole life.
        ComputeSharp.Resources.TransferBuffer<int> staging = memory == GpuMemory.Upload
            ? ComputeSharpInternals.CreateBuffer<UploadBuffer<int>>(device, length)
                ?? device.AllocateUploadBuffer<int>(length)
            : ComputeSharpInternals.CreateBuffer<ReadBackBuffer<int>>(device, length)
                ?? device.AllocateReadBackBuffer<int>(length);
        resource = staging;
        Mapped = (int*)Unsafe.AsPointer(ref staging.Span[0]);
    }

    public int* Mapped { get; }

    public static T At<T>(in GpuCommand command, int slot)
        where T : class => (T)((DirectXBuffer)command.Buffers[slot]!).resource;

    public static ReadWriteBuffer<int> At(in GpuCommand command, int slot) => At<ReadWriteBuffer<int>>(command, slot);

    public void Dispose() => resource.Dispose();
}
