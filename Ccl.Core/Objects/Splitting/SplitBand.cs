using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>A band of rows, and what the thread that works on it needs for itself.</summary>
internal sealed class SplitBand(BufferSet buffers)
{
    public int Top { get; set; }

    public int Bottom { get; set; }

    /// <summary>What passes between bands about each column.</summary>
    public NativeBuffer<byte> Seams { get; } = buffers.Native<byte>();

    /// <summary>A few rows, for one pass.</summary>
    public NativeBuffer<byte> Rows { get; } = buffers.Native<byte>();

    public NativeBuffer<Parabola> Envelope { get; } = buffers.Native<Parabola>();

    /// <summary>In raster order.</summary>
    public NativeBuffer<Saddle> Saddles { get; } = buffers.Native<Saddle>();

    public int SaddleCount { get; set; }
}
