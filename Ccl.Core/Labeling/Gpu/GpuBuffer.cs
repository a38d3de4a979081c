using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>A device's buffer that is replaced by a larger one when need be.</summary>
internal sealed class GpuBuffer(IGpuDevice device, GpuMemory memory) : ReusableBuffer
{
    private IGpuBuffer? current;

    /// <summary>The buffer that the last <see cref="Reserve"/> returned.</summary>
    public IGpuBuffer Current => current!;

    /// <summary>In integers.</summary>
    public int Capacity => (int)(CapacityBytes / sizeof(int));

    public static void CheckFits(IGpuDevice device, long length)
    {
        long limit = device.Limits.MaxBufferLength;
        if (length > limit)
        {
            throw new GpuFaultException(
                GpuFault.TooLarge,
                $"cannot hold this image: it needs a buffer of {length * sizeof(int)} bytes, "
                    + $"and the limit is {limit * sizeof(int)}.");
        }
    }

    /// <summary>Growing loses the contents, and must not happen while recorded commands refer to it.</summary>
    public IGpuBuffer Reserve(long length)
    {
        CheckFits(device, length);
        if (current is null || length > Capacity)
        {
            // Some slack on regrowth, so that slowly growing frames do not allocate each time.
            int grown = (int)Math.Clamp(Math.Max(length, Capacity * 5L / 4), 1, device.Limits.MaxBufferLength);
            Release();
            current = device.Allocate(memory, grown);
            CapacityBytes = (long)grown * sizeof(int);
        }

        PeakBytes = Math.Max(PeakBytes, length * sizeof(int));
        return current;
    }

    public override void Release()
    {
        current?.Dispose();
        current = null;
        CapacityBytes = 0;
    }
}
