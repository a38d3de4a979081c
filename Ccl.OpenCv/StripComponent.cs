using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// One connected component of an image that came in strips. Rows count from the top of the first strip.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.StripComponentJson))]
#endif
public readonly struct StripComponent
{
    // The only field, so that the engine's rows can be copied as they are.
    private readonly StripRow row;

    internal StripComponent(in StripRow row) => this.row = row;

    /// <summary>Its first column.</summary>
    public int Left => row.Left;

    /// <summary>Its number of columns.</summary>
    public int Width => row.Width;

    /// <summary>Its first row.</summary>
    public long Top => row.Top;

    /// <summary>Its number of rows.</summary>
    public long Height => row.Height;

    /// <summary>Its number of pixels.</summary>
    public long Area => row.Area;

    /// <summary>The mean of its pixels' coordinates, from exact sums.</summary>
    public Point2d Centroid => new(row.CentroidX, row.CentroidY);

    /// <summary>The area and box.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"area {Area}, {Width}x{Height} at ({Left}, {Top})");
}
