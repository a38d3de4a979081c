using System.Runtime.CompilerServices;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>
/// Writes one word of 64 pixels in one output format, as the like-named methods of <see cref="ISimd"/> do for 32-bit
/// labels. <c>spare</c> is a <see cref="WordOfLabels"/>.
/// </summary>
internal unsafe interface IPixelWriter
{
    static abstract int PixelSize { get; }

    /// <summary>If not, <see cref="Fill"/> is given -1 inside a run.</summary>
    static virtual bool ReadsLabels => true;

    /// <summary>Whether it writes past the caches, so that a prefetch would be wasted.</summary>
    static virtual bool Streams => false;

    static abstract void Fill(byte* to, int label);

    static abstract void Spread(byte* to, int* label, ulong* mask, int* spare);

    static abstract void Expand(byte* to, int* labels, ulong starts, ulong* mask, int* spare);

    static abstract void ExpandPair(byte* upper, byte* lower, int* labels, ulong starts, ulong* masks, int* spare);

    static abstract void ExpandPart(byte* to, int* labels, ulong starts, ulong mask, int count, int* spare);
}

/// <summary>Room on the stack for the labels of one word.</summary>
[InlineArray(64)]
internal struct WordOfLabels
{
    private int first;
}
