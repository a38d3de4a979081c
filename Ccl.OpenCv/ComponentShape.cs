using Ccl.Core.Contract;

namespace Ccl.OpenCv;

/// <summary>
/// A component's second-order moments, named as in <c>Cv2.Moments</c>, and the ellipse that has the same ones.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.ComponentShapeJson))]
#endif
public readonly struct ComponentShape
{
    private readonly ShapeSums sums;
    private readonly int area;

    internal ComponentShape(in ShapeSums sums, int area) => (this.sums, this.area) = (sums, area);

#if NET
    /// <summary>The exact sum of x² over the pixels.</summary>
    public Int128 M20 => sums.XX;

    /// <summary>The exact sum of x·y over the pixels.</summary>
    public Int128 M11 => sums.XY;

    /// <summary>The exact sum of y² over the pixels.</summary>
    public Int128 M02 => sums.YY;
#endif

    /// <summary>The sum of x² about the centroid.</summary>
    public double Mu20 => Central(sums.XX, sums.X, sums.X);

    /// <summary>The sum of x·y about the centroid.</summary>
    public double Mu11 => Central(sums.XY, sums.X, sums.Y);

    /// <summary>The sum of y² about the centroid.</summary>
    public double Mu02 => Central(sums.YY, sums.Y, sums.Y);

    /// <summary>
    /// The angle in radians from the x axis to the major axis, above -π/2 and up to π/2. Positive is clockwise on
    /// screen, where y points down.
    /// </summary>
    public double Orientation => Math.Atan2(2 * Mu11, Mu20 - Mu02) / 2;

    /// <summary>
    /// The full length of the ellipse's major axis: four standard deviations of the pixel centres along it.
    /// </summary>
    public double MajorAxisLength => AxisLength(+1);

    /// <summary>The full length of the ellipse's minor axis; 0 for a straight line of single pixels.</summary>
    public double MinorAxisLength => AxisLength(-1);

    // Subtracted as integers: in doubles, a small part far from the origin would lose its digits.
    private double Central(Int128 product, long first, long second) =>
        (double)((product * area) - ((Int128)first * second)) / area;

    private double AxisLength(int sign)
    {
        double xx = Mu20, yy = Mu02;
        double spread = (xx + yy + (sign * double.Hypot(xx - yy, 2 * Mu11))) / 2;
        return 4 * Math.Sqrt(Math.Max(spread, 0) / area);
    }
}
