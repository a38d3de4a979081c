using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Measures of a component's outer contour, by OpenCV's definitions. The contour passes through the centres of the
/// border pixels, so a single pixel has no length and a line one pixel thick has no area. No value is ever NaN.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.ComponentOutlineJson))]
#endif
public readonly struct ComponentOutline
{
    internal ComponentOutline(in OutlineRow row)
    {
        (Float2 centre, Float2 size, float angle) = row.MinAreaRect;
        Perimeter = row.Perimeter;
        Area = row.Area;
        ConvexArea = row.ConvexArea;
        MaxFeret = row.MaxFeret;
        MinFeret = row.MinFeret;
        MinAreaRect = new RotatedRect(new Point2f(centre.X, centre.Y), new Size2f(size.X, size.Y), angle);
        HoleCount = row.HoleCount;
    }

    /// <summary>
    /// The contour's length, as <c>Cv2.ArcLength</c> gives it for a closed curve. A line is walked there and back.
    /// </summary>
    public double Perimeter { get; internal init; }

    /// <summary>
    /// The area inside the contour, holes included, as <c>Cv2.ContourArea</c> gives it. It is not a count of pixels.
    /// </summary>
    public double Area { get; internal init; }

    /// <summary>The area of the contour's <c>Cv2.ConvexHull</c>.</summary>
    public double ConvexArea { get; internal init; }

    /// <summary>
    /// 4π·<see cref="Area"/> / <see cref="Perimeter"/>²: about 0.9 for a disc, π/4 for a square, 0 for a pixel or a
    /// line.
    /// </summary>
    public double Circularity => Area == 0 ? 0 : 4 * Math.PI * Area / (Perimeter * Perimeter);

    /// <summary>
    /// <see cref="Area"/> / <see cref="ConvexArea"/>: 1 for a convex contour, 0 for a pixel or a line.
    /// </summary>
    public double Solidity => ConvexArea == 0 ? 0 : Area / ConvexArea;

    /// <summary>The greatest distance between two pixel centres.</summary>
    public double MaxFeret { get; internal init; }

    /// <summary>The width of the narrowest gap between two parallel lines that holds every pixel centre.</summary>
    public double MinFeret { get; internal init; }

    /// <summary>The smallest rectangle, at any angle, around the contour, as <c>Cv2.MinAreaRect</c> gives it.</summary>
    public RotatedRect MinAreaRect { get; internal init; }

    /// <summary>
    /// The number of holes that <c>Cv2.FindContours</c> finds in the component alone. A hole is 4-connected.
    /// </summary>
    public int HoleCount { get; internal init; }
}
