using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>The arithmetic of measuring, in 32-bit integers.</summary>
internal static class Sums
{
    /// <summary>The top 32 bits of a product.</summary>
    public static int High(int a, int b)
    {
        uint lowA = (uint)a & 65535u;
        uint lowB = (uint)b & 65535u;
        uint cross = (((uint)a >> 16) * lowB) + ((lowA * lowB) >> 16);
        uint otherCross = (lowA * ((uint)b >> 16)) + (cross & 65535u);
        return (int)((((uint)a >> 16) * ((uint)b >> 16)) + (cross >> 16) + (otherCross >> 16));
    }

    //  place     7 6 5 4 3 2 1 0     Each mask picks the places that have one binary digit,
    //  0xAA      1 . 1 . 1 . 1 .     so its count weighs 1,
    //  0xCC      1 1 . . 1 1 . .     2, and so on.
    public static int OfPlaces(uint pixels) => (int)(
        Hlsl.CountBits(pixels & 0xAAAAAAAAu)
        + (2u * Hlsl.CountBits(pixels & 0xCCCCCCCCu))
        + (4u * Hlsl.CountBits(pixels & 0xF0F0F0F0u))
        + (8u * Hlsl.CountBits(pixels & 0xFF00FF00u))
        + (16u * Hlsl.CountBits(pixels & 0xFFFF0000u)));

    public static int OfSquaredPlaces(uint pixels)
    {
        int squares = 0;
        for (uint starts = Runs.Starts(pixels); starts != 0u; starts &= starts - 1u)
        {
            int first = Runs.FirstBit(starts);
            squares += SquaresBelow(first + (int)Hlsl.CountBits(Runs.First(pixels, starts))) - SquaresBelow(first);
        }

        return squares;
    }

    private static int SquaresBelow(int n) => (n - 1) * n * ((2 * n) - 1) / 6;
}
