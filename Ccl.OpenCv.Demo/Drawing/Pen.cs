namespace Ccl.OpenCv.Demo.Drawing;

/// <summary>Writes and marks on a canvas, at a size that suits it.</summary>
internal readonly struct Pen(Mat canvas)
{
    private const HersheyFonts Font = HersheyFonts.HersheyDuplex;

    // Placing tags takes the square of their number, and a speckled frame has thousands.
    private const int MostAvoided = 200;

    private static readonly Scalar Ink = Scalar.FromRgb(14, 18, 28);

    /// <summary>1 on a VGA frame. A large canvas is seen shrunk, so marks grow with it.</summary>
    private readonly double zoom = Math.Max(1, canvas.Width / 1100.0);

    private int LineHeight => Scaled(19);

    private int Gap => Scaled(3);

    private int Thickness => Math.Max(1, (int)zoom);

    private double FontScale => 0.42 * zoom;

    /// <summary>Steps of the golden angle never repeat a hue, and keep neighbours in the sequence far apart.</summary>
    public static Scalar ColourOf(int number)
    {
        using var pixel = new Mat(1, 1, MatType.CV_8UC3, new Scalar((93 + (number * 68.754)) % 180, 120, 255));
        Cv2.CvtColor(pixel, pixel, ColorConversionCodes.HSV2BGR);
        return Scalar.FromVec3b(pixel.At<Vec3b>(0, 0));
    }

    public void Outline(Point[] contour, Scalar colour) =>
        canvas.Polylines([contour], isClosed: true, colour, Scaled(1.4), LineTypes.AntiAlias);

    /// <summary>A box as its four corners, a little outside it, which hides less than a whole frame.</summary>
    public void Corners(Rect box, Scalar colour)
    {
        box.Inflate(Gap, Gap);
        int arm = Math.Min(Scaled(10), Math.Min(box.Width, box.Height) / 3);
        foreach ((int x, int across) in (ReadOnlySpan<(int, int)>)[(box.Left, arm), (box.Right - 1, -arm)])
        {
            foreach ((int y, int down) in (ReadOnlySpan<(int, int)>)[(box.Top, arm), (box.Bottom - 1, -arm)])
            {
                canvas.Polylines(
                    [[new(x + across, y), new(x, y), new(x, y + down)]], isClosed: false, colour, Scaled(1.5));
            }
        }
    }

    public void Dot(Point2d centre, Scalar colour) =>
        canvas.Circle(new Point(Math.Round(centre.X), Math.Round(centre.Y)), Scaled(1.6), colour, Cv2.FILLED,
            LineTypes.AntiAlias);

    /// <summary>
    /// Writes a tag on that side of a box where it hides least of what is taken, and gives its place.
    /// </summary>
    public Rect TagBeside(Rect box, string text, Scalar colour, IReadOnlyList<Rect> taken)
    {
        var size = new Size(Measure(text) + Scaled(8), Scaled(16));
        box.Inflate(2 * Gap, 2 * Gap);
        int left = box.Left + ((box.Width - size.Width) / 2), top = box.Top + ((box.Height - size.Height) / 2);
        Point[] sides =
        [
            new(left, box.Bottom), new(box.Right, top), new(box.Left - size.Width, top),
            new(left, box.Top - size.Height),
        ];
        Point last = new(Math.Max(0, canvas.Width - size.Width), Math.Max(0, canvas.Height - size.Height));
        Rect plate = sides
            .Select(side => new Rect(new Point(Math.Clamp(side.X, 0, last.X), Math.Clamp(side.Y, 0, last.Y)), size))
            .MinBy(place => taken.Take(MostAvoided).Sum(other => (other & place).Width * (other & place).Height));
        canvas.Rectangle(plate, Ink, Cv2.FILLED);
        Write(canvas, text, new Point(plate.Left + Scaled(4), plate.Bottom - Scaled(4)), colour);
        return plate;
    }

    /// <summary>The room that <see cref="Caption"/> takes.</summary>
    public Rect PlaceOfCaption(Point2d centre, string text) =>
        new((int)centre.X - (Measure(text) / 2), (int)centre.Y - Scaled(6), Measure(text), Scaled(13));

    /// <summary>White text with a dark rim, which can be read on any colour.</summary>
    public void Caption(Point2d centre, string text)
    {
        Rect place = PlaceOfCaption(centre, text);
        var start = new Point(place.Left, place.Bottom - Scaled(2));
        canvas.PutText(text, start, Font, FontScale, Ink, Thickness + 2, LineTypes.AntiAlias);
        Write(canvas, text, start, Scalar.White);
    }

    /// <summary>The canvas with lines of text below it, shrunk if they would not fit across.</summary>
    public void CopyWithPanel(Mat target, params string[] lines)
    {
        // Video codecs want an even height.
        int height = (lines.Length * LineHeight) + Scaled(8), margin = Scaled(8);
        height += (canvas.Height + height) % 2;
        Cv2.CopyMakeBorder(canvas, target, 0, height, 0, 0, BorderTypes.Constant, Ink);
        foreach ((int index, string line) in lines.Index())
        {
            double fit = Math.Clamp((canvas.Width - (2.0 * margin)) / Measure(line), 0.1, 1);
            Write(target, line, new Point(margin, canvas.Height + ((index + 1) * LineHeight) - Scaled(1)),
                Scalar.WhiteSmoke, fit);
        }
    }

    private void Write(Mat target, string text, Point start, Scalar colour, double fit = 1) =>
        target.PutText(text, start, Font, FontScale * fit, colour, Thickness, LineTypes.AntiAlias);

    private int Measure(string text) => Cv2.GetTextSize(text, Font, FontScale, Thickness, out _).Width;

    private int Scaled(double pixels) => (int)Math.Round(pixels * zoom);
}
