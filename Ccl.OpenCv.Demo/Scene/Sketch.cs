namespace Ccl.OpenCv.Demo.Scene;

/// <summary>
/// Draws smooth shapes in coordinates of its own, moved to <paramref name="origin"/> and turned by
/// <paramref name="degrees"/>.
/// </summary>
internal readonly struct Sketch(Mat canvas, Point2d origin, double degrees = 0)
{
    // OpenCV takes fixed-point coordinates. Without the fraction, slow movement would jerk.
    private const int FractionBits = 4;
    private const double One = 1 << FractionBits;

    /// <summary>A sketch whose origin is at a point of this one, turned further.</summary>
    public Sketch At(double x, double y, double turn = 0) => new(canvas, Place(x, y), degrees + turn);

    public void Oval(double x, double y, double radiusX, double radiusY, Scalar colour) =>
        Arc(x, y, radiusX, radiusY, 0, 360, colour);

    /// <summary>Part of an oval, clockwise from three o'clock; filled unless it is given a width.</summary>
    public void Arc(double x, double y, double radiusX, double radiusY, double from, double to, Scalar colour,
        int width = Cv2.FILLED) =>
        canvas.Ellipse(
            Fixed(x, y), new Size(radiusX * One, radiusY * One), degrees, from, to, colour, width, LineTypes.AntiAlias,
            FractionBits);

    /// <summary>A line with round ends.</summary>
    public void Stroke(double fromX, double fromY, double toX, double toY, int width, Scalar colour) =>
        canvas.Line(Fixed(fromX, fromY), Fixed(toX, toY), colour, width, LineTypes.AntiAlias, FractionBits);

    private Point Fixed(double x, double y) => (Point)(Place(x, y) * One);

    private Point2d Place(double x, double y)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        return origin + new Point2d((x * cos) - (y * sin), (x * sin) + (y * cos));
    }
}
