namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>Pixels of 2^depth bits, packed into words from the lowest bit up.</summary>
internal static class Pixels
{
    public static int WordOf(int x, int y, int pitch, int depth) => (y * pitch) + (x >> (5 - depth));

    public static int Extract(int word, int x, int depth) =>
        (int)(((uint)word >> ((x << depth) & 31)) & (~0u >> (32 - (int)(1u << depth))));
}
