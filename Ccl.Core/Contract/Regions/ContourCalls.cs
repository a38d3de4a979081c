namespace Ccl.Core.Contract;

/// <summary>A mask of one byte a pixel, and which of its contours and their points are wanted.</summary>
internal struct ContourCall
{
    public Plane Mask;
    public int Width;
    public int Height;
    public Nesting Nesting;

    /// <summary>Whether every pixel on the way is a point, and not only the corners.</summary>
    public bool EveryPixel;
    public Vertex Offset;
    public int MaxThreads;
}

/// <summary>
/// Some contours that follow one another in OpenCV's order, lent to the caller to copy. Batches come in any order, and
/// on several threads at once.
/// </summary>
internal unsafe struct ContourBatch
{
    /// <summary>The place of the first.</summary>
    public int First;
    public int Count;
    public int* Lengths;

    /// <summary>The points of all, end to end.</summary>
    public Vertex* Points;
    public Relatives* Hierarchy;
}
