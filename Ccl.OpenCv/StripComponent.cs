using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>One connected component of an image that came in strips. Rows count from the top of the first strip.</summary>
public readonly struct StripComponent
{
    internal StripComponent(int left, long top, int width, long height, long area, Point2d centroid)
    {
        Left = left;
        Top = top;
        Width = width;
        Height = height;
        Area = area;
        Centroid = centroid;
    }

    /// <summary>Its first column.</summary>
    public int Left { get; }

    /// <summary>Its number of columns.</summary>
    public int Width { get; }

    /// <summary>Its first row.</summary>
    public long Top { get; }

    /// <summary>Its number of rows.</summary>
    public long Height { get; }

    /// <summary>Its number of pixels.</summary>
    public long Area { get; }

    /// <summary>The mean of its pixels' coordinates, from exact sums.</summary>
    public Point2d Centroid { get; }

    /// <summary>The area and box.</summary>
    public override string ToString() => FormattableString.Invariant($"area {Area}, {Width}x{Height} at ({Left}, {Top})");
}
