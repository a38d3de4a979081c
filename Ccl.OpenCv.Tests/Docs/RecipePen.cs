namespace Ccl.OpenCv.Tests.Docs;

/// <summary>
/// Draws thin marks on an enlarged panel. It takes the input's coordinates: a pixel's centre is whole.
/// </summary>
internal sealed class RecipePen(Mat panel, int zoom)
{
    private const double FontScale = 0.38;

    public Scalar Colour { get; set; } = new(0, 220, 255);

    public void Box(Rect box) =>
        panel.Rectangle(new Rect(box.X * zoom, box.Y * zoom, box.Width * zoom, box.Height * zoom), Colour);

    public void Line(Point2d from, Point2d to) => panel.Line(OnPanel(from), OnPanel(to), Colour);

    public void Cross(Point2d at) => panel.DrawMarker(OnPanel(at), Colour, MarkerTypes.Cross, markerSize: 7);

    /// <summary>A closed line through the centres of pixels, as a contour runs.</summary>
    public void Contour(IEnumerable<Point> pixels) =>
        panel.Polylines([pixels.Select(pixel => OnPanel(new Point2d(pixel.X, pixel.Y)))], isClosed: true, Colour);

    /// <summary>A closed line through the corners of pixels, as a polygon's ring runs.</summary>
    public void Ring(IEnumerable<Point> corners) =>
        panel.Polylines([corners.Select(corner => corner * zoom)], isClosed: true, Colour);

    /// <summary>Centred on a point, on a dark tag, so that it can be read on any ground.</summary>
    public void Text(FormattableString text, Point2d at)
    {
        string words = FormattableString.Invariant(text);
        Size size = Cv2.GetTextSize(words, HersheyFonts.HersheySimplex, FontScale, 1, out _);
        Point left = OnPanel(at) + new Point(-size.Width / 2, size.Height / 2);
        var tag = new Rect(left.X - 2, left.Y - size.Height - 2, size.Width + 3, size.Height + 6);
        panel.Rectangle(tag, Scalar.All(25), thickness: -1);
        panel.PutText(words, left, HersheyFonts.HersheySimplex, FontScale, Scalar.White, 1, LineTypes.AntiAlias);
    }

    // The small bias keeps a last digit that varies by machine from moving a mark.
    private Point OnPanel(Point2d at) => new((int)(((at.X + 0.5) * zoom) + 1e-6), (int)(((at.Y + 0.5) * zoom) + 1e-6));
}
