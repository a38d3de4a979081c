using System.Runtime.CompilerServices;

namespace Ccl.Core.Labeling.Gpu;

internal enum GpuCommandKind
{
    /// <summary>Copies <see cref="GpuCommand.Length"/> integers from buffer 0, an upload buffer, to buffer 1.</summary>
    Upload,

    Dispatch,

    /// <summary>Orders all earlier use of buffer 0 before all later use.</summary>
    Barrier,

    /// <summary>Copies <see cref="GpuCommand.Length"/> integers from buffer 0 to buffer 1, a readback buffer.</summary>
    Download,
}

/// <summary>One step of a submission, as plain data, so that recording a frame allocates nothing.</summary>
internal struct GpuCommand
{
    public const int MaxBuffers = 8;

    /// <summary>With the dispatch size, they must fit the 128 bytes of push constants that Vulkan promises.</summary>
    public const int MaxConstants = 24;

    public GpuCommandKind Kind;
    public int Length;
    public Kernel? Kernel;
    public Groups Groups;
    public BufferSlots Buffers;
    public ConstantSlots Constants;

    public readonly bool IsCopy => Kind is GpuCommandKind.Upload or GpuCommandKind.Download;

    public readonly int BufferCount => Kernel?.BufferCount ?? (Kind == GpuCommandKind.Barrier ? 1 : 2);

    // Always whole groups: a thread that the dispatch size cuts off would skip the group's barriers.
    public readonly int ThreadsX => Groups.X * Kernel!.GroupWidth;

    public readonly int ThreadsY => Groups.Y * Kernel!.GroupHeight;

    [InlineArray(MaxBuffers)]
    public struct BufferSlots
    {
        private IGpuBuffer? first;
    }

    [InlineArray(MaxConstants)]
    public struct ConstantSlots
    {
        private int first;
    }
}
