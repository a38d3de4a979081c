namespace Ccl.OpenCv.Demo.Drawing;

/// <summary>Writes and marks on a canvas, at a size that suits it.</summary>
internal readonly struct Pen(Mat canvas)
{
    private const HersheyFonts Font = HersheyFonts.HersheyDuplex;
    private static readonly Scalar Ink = Scalar.FromRgb(14, 18, 28);

    /// <summary>1 on a VGA frame. A large canvas is seen shrunk, so marks grow with it.</summary>
    private readonly double zoom = Math.Max(1, canvas.Width / 1100.0);

    public int LineHeight => Scaled(19);

    private int Thickness => Math.Max(1, (int)zoom);

    private double FontScale => 0.42 * zoom;

    /// <summary>A component's box and centroid, with a tag above the box.</summary>
    public void Mark(Component component, Scalar colour, string tag)
    {
        canvas.Rectangle(component.Box, colour, Thickness);
        Point centre = new(Math.Round(component.Centroid.X), Math.Round(component.Centroid.Y));
        canvas.Circle(centre, Scaled(3), Ink, Cv2.FILLED, LineTypes.AntiAlias);
        canvas.Circle(centre, Scaled(2), Scalar.White, Cv2.FILLED, LineTypes.AntiAlias);

        var size = new Size(Measure(tag) + Scaled(6), Scaled(15));
        var plate = new Rect(
            new Point(Math.Min(component.Box.Left, canvas.Width - size.Width), Math.Max(0, component.Box.Top - size.Height)), size);
        canvas.Rectangle(plate, colour, Cv2.FILLED);
        canvas.PutText(
            tag, new Point(plate.Left + Scaled(3), plate.Bottom - Scaled(4)), Font, FontScale, Ink, Thickness, LineTypes.AntiAlias);
    }

    public void Outline(Point[] contour, Scalar colour) =>
        canvas.Polylines([contour], isClosed: true, colour, Scaled(1.4), LineTypes.AntiAlias);

    public int PanelHeight(int lines) => (lines * LineHeight) + Scaled(8);

    /// <summary>Lines of text on a darkened band along the bottom, shrunk if they would not fit across it.</summary>
    public void Panel(params string[] lines)
    {
        using Mat band = canvas.RowRange(Math.Max(0, canvas.Height - PanelHeight(lines.Length)), canvas.Height);
        band.ConvertTo(band, band.Type(), 0.4);
        int margin = Scaled(8);
        foreach ((int index, string line) in lines.Index())
        {
            double fit = Math.Clamp((band.Width - (2.0 * margin)) / Measure(line), 0.1, 1);
            band.PutText(line, new Point(margin, ((index + 1) * LineHeight) - Scaled(1)), Font, FontScale * fit, Scalar.WhiteSmoke,
                Thickness, LineTypes.AntiAlias);
        }
    }

    private int Measure(string text) => Cv2.GetTextSize(text, Font, FontScale, Thickness, out _).Width;

    private int Scaled(double pixels) => (int)Math.Round(pixels * zoom);
}
