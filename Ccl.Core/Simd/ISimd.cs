namespace Ccl.Core.Simd;

/// <summary>The vector operations on one word of 64 pixels, at one vector width. Bit i of a mask is pixel i.</summary>
internal unsafe partial interface ISimd
{
    /// <summary>Which of 64 elements equal <paramref name="value"/>.</summary>
    static abstract ulong Match<T>(T* elements, T value)
        where T : unmanaged;

    /// <summary>Which of 64 elements equal their counterparts.</summary>
    static abstract ulong Match<T>(T* elements, T* others)
        where T : unmanaged;

    static abstract void Fill(int* destination, int label);

    /// <summary>Gives each pixel in <paramref name="mask"/> the one label, and the others 0.</summary>
    static abstract void Spread(int* destination, int* label, ulong* mask);

    /// <summary>
    /// Gives each pixel in <paramref name="mask"/> the label of its run, and the others 0. <paramref name="labels"/>
    /// points at the last run begun before this word, and steps on at each bit of <paramref name="starts"/>. It is
    /// read up to 16 either side.
    /// </summary>
    static abstract void Expand(int* destination, int* labels, ulong starts, ulong* mask);

    /// <summary>As <see cref="Expand"/>, for two rows that share their runs. The upper is written last.</summary>
    static abstract void ExpandPair(int* upper, int* lower, int* labels, ulong starts, ulong* masks);

    /// <summary>As <see cref="Expand"/>, for only the first 1 to 63 pixels.</summary>
    static abstract void ExpandPart(int* destination, int* labels, ulong starts, ulong mask, int count);
}
