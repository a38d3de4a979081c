using System.Runtime.InteropServices;

namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>
/// A labeler's handle to a buffer of a shared device. When the device is lost, its buffers are freed at once, while a labeler
/// on another thread may be filling one. So the labeler is given ordinary memory, which is copied as part of the submission.
/// </summary>
internal sealed unsafe class SharedBuffer : IGpuBuffer
{
    private const int CacheLine = 64;

    private readonly SharedDevice device;

    public SharedBuffer(SharedDevice device, GpuMemory memory, int length)
    {
        this.device = device;
        Native = device.Allocate(memory, length);
        try
        {
            Mapped = memory == GpuMemory.Device ? null : (int*)NativeMemory.AlignedAlloc((nuint)length * sizeof(int), CacheLine);
        }
        catch (OutOfMemoryException exception)
        {
            device.Free(Native);
            throw new GpuFaultException(GpuFault.OutOfMemory, "ran out of memory for its transfers.", exception);
        }
    }

    /// <summary>The graphics API's own buffer. Only the device may touch it, under its lock.</summary>
    public IGpuBuffer Native { get; }

    public int* Mapped { get; private set; }

    public void CopyToNative(int length) => new ReadOnlySpan<int>(Mapped, length).CopyTo(new Span<int>(Native.Mapped, length));

    public void CopyFromNative(int length) => new ReadOnlySpan<int>(Native.Mapped, length).CopyTo(new Span<int>(Mapped, length));

    public void Dispose()
    {
        device.Free(Native);
        NativeMemory.AlignedFree(Mapped);
        Mapped = null;
    }
}
