namespace Ccl.Core.Contract;

internal struct ContourCall
{
    public Plane Mask;
    public int Width;
    public int Height;
    public Nesting Nesting;
    public int MaxThreads;
}

/// <summary>A mask's contours, lent to the caller to copy.</summary>
internal unsafe struct ContourList
{
    public Contour* Contours;

    /// <summary>The number of the contour at each place in OpenCV's order.</summary>
    public int* Numbers;
    public Relatives* Hierarchy;
    public int Count;

    public readonly ref readonly Contour this[int place] => ref Contours[Numbers[place]];
}
