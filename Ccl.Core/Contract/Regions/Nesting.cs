namespace Ccl.Core.Contract;

/// <summary>
/// Which contours are wanted, and how they are related. The values are those of OpenCV's retrieval modes.
/// </summary>
internal enum Nesting
{
    /// <summary>Only the outer contours that lie in no hole.</summary>
    Outermost,

    /// <summary>All contours, none with a parent.</summary>
    Flat,

    /// <summary>Every outer contour at the top, with its holes as its children.</summary>
    TwoLevels,

    /// <summary>Each contour as a child of the nearest one around it.</summary>
    Tree,
}
