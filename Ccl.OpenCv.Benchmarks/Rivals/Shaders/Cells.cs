namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>
/// Cell y * pitch + x is that bit of the mask. The pitch is a multiple of 32, and the padding is background.
/// </summary>
internal static class Cells
{
    /// <summary>Never the minimum, so the iterative methods need not read the mask again.</summary>
    public const int Background = int.MaxValue;

    public static bool IsSet(int word, int cell) => (((uint)word >> (cell & 31)) & 1u) != 0u;
}
