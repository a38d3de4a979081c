using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Runs within a word of 32 pixels, whose lowest bit is the leftmost. A run never continues into the next word.
/// </summary>
internal static class Runs
{
    public static uint Starts(uint word) => word & ~(word << 1);

    /// <summary>
    /// A multi-valued image stores its starts in a second plane; a mask has none, and <paramref name="startsAt"/> is 0.
    /// </summary>
    public static uint StartsOrStored(int word, int stored, int startsAt) =>
        startsAt == 0 ? Starts((uint)word) : (uint)(stored | (word & 1));

    public static int FirstBit(uint word) => (int)Hlsl.FirstBitLow(word);

    public static bool Has(uint word, int bit) => ((word >> bit) & 1u) != 0u;

    /// <summary>Where the run that holds <paramref name="bit"/> starts.</summary>
    public static int StartOf(uint starts, int bit) => (int)Hlsl.FirstBitHigh(starts & (~0u >> (31 - bit)));

    /// <summary>The pixels of the run that begins at the lowest of <paramref name="starts"/>.</summary>
    public static uint First(uint word, uint starts)
    {
        uint stops = (starts | ~word) & ~(starts ^ (starts - 1u));
        return ~stops & (stops - 1u) & (starts | ~(starts - 1u));
    }

    /// <summary>Each pixel's left neighbour.</summary>
    public static uint Beside(uint word, uint wordToLeft) => (word << 1) | (wordToLeft >> 31);

    //  P Q     Runs in two rows first meet where Q and X are set but P and S are not both,
    //  S X     or, across a corner, where only one diagonal is. One union there covers the whole contact.
    public static uint Overlaps(uint p, uint q, uint s, uint x) => q & x & ~(p & s);

    public static uint Corners(uint p, uint q, uint s, uint x) => (p & x & ~(q | s)) | (q & s & ~(p | x));
}
