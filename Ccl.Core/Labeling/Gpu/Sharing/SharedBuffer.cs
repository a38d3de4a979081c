namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>A labeler's handle to a buffer of a shared device, which frees the buffer itself when it is lost.</summary>
internal sealed unsafe class SharedBuffer(SharedDevice device, IGpuBuffer native) : IGpuBuffer
{
    public IGpuBuffer Native => native;

    public int* Mapped => native.Mapped;

    public void Dispose() => device.Free(native);
}
