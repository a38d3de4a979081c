using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Contours;

/// <summary>How a mask is searched for edges.</summary>
/// <param name="VectorBits">The width of the vectors that read it.</param>
/// <param name="PixelsPerThread">Below this, waking a thread costs more than it saves.</param>
internal sealed record ScanSettings(int VectorBits, int PixelsPerThread)
{
    public static ScanSettings Default { get; } = new(SimdWidth.Widest, PixelsPerThread: 512 * 1024);
}
