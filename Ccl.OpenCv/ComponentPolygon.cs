using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// One 4-connected piece of a component, along the edges of its pixels. The pixel (x, y) covers the square from (x, y)
/// to (x + 1, y + 1). A ring lists only the corners where it turns, from the first in raster order, which it does not
/// repeat. No ring touches itself, though two may share a corner.
/// </summary>
public sealed class ComponentPolygon
{
    internal ComponentPolygon(Point[] shell, Point[][] holes)
    {
        Shell = shell;
        Holes = holes;
    }

    /// <summary>The outer ring, which runs clockwise on screen.</summary>
    public Point[] Shell { get; }

    /// <summary>
    /// The inner rings, in the raster order of their first corners. Each runs anticlockwise on screen.
    /// </summary>
    public Point[][] Holes { get; }
}
