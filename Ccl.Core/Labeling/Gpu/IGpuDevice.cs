namespace Ccl.Core.Labeling.Gpu;

/// <summary>All that the labeler needs of a graphics API. A failure is a <see cref="GpuFaultException"/>.</summary>
/// <remarks>An API's own device serves one call at a time. A lease on it serves any number of threads.</remarks>
internal interface IGpuDevice : IDisposable
{
    GpuLimits Limits { get; }

    /// <summary>Allocates <paramref name="length"/> 32-bit integers, of undefined content.</summary>
    IGpuBuffer Allocate(GpuMemory memory, int length);

    /// <summary>Runs the commands in order, and waits for them.</summary>
    void Submit(ReadOnlySpan<GpuCommand> commands);

    /// <summary>Until <see cref="EndFrame"/>, mapped memory stays valid even if the device is lost.</summary>
    void BeginFrame()
    {
    }

    void EndFrame()
    {
    }
}

/// <summary>Disposing a buffer or a device never throws, even when the device is lost.</summary>
internal interface IGpuBuffer : IDisposable
{
    /// <summary>The address of an upload or readback buffer. It may be touched only during a frame.</summary>
    unsafe int* Mapped { get; }
}

internal enum GpuMemory
{
    /// <summary>Read and written by shaders.</summary>
    Device,

    /// <summary>Written by the host, in order and never read back, and copied to the device.</summary>
    Upload,

    /// <summary>Copied from the device, and read by the host.</summary>
    Readback,
}

/// <param name="MaxBufferLength">In 32-bit integers.</param>
/// <param name="MaxGroupThreads">Vulkan promises only 128, which is too few for the paper's kernels.</param>
internal readonly record struct GpuLimits(int MaxBufferLength, int MaxGroupThreads);
