using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>
/// A recipe's input and result, side by side. With <c>CCL_WRITE_PICTURES=1</c>, <see cref="Check"/> writes
/// docs/images/recipes/NAME.png. Otherwise it asserts that the file there still shows what the test draws.
/// </summary>
internal sealed class RecipePicture(string name)
{
    private const int PanelWidth = 320, PanelHeight = 240, Gap = 8, CaptionHeight = 22, MostBytes = 40_000;

    // Another build of OpenCV may round a level, or the edge of a shape, the other way.
    private const int LevelTolerance = 12;
    private const double ShareTolerance = 0.0005;

    private readonly List<Mat> panels = [];
    private int greatestZoom = 1;

    /// <summary>
    /// Adds a panel that shows an image of any depth. One of 160x120 or less is enlarged by a whole factor, to
    /// 320x240 at most.
    /// </summary>
    /// <param name="caption">A few words, in ASCII.</param>
    /// <param name="image">Grey or BGR. Unless it has 8 bits, its range is stretched.</param>
    /// <param name="annotate">Draws on the enlarged panel.</param>
    public RecipePicture Add(string caption, Mat image, Action<RecipePen> annotate = null)
    {
        int zoom = Math.Max(1, Math.Min(PanelWidth / image.Cols, PanelHeight / image.Rows));
        greatestZoom = Math.Max(greatestZoom, zoom);
        using Mat colours = ToBgr(image), enlarged = colours.Resize(default, zoom, zoom, InterpolationFlags.Nearest);
        annotate?.Invoke(new RecipePen(enlarged, zoom));

        Mat panel = enlarged.CopyMakeBorder(0, CaptionHeight, 0, 0, BorderTypes.Constant, Scalar.White);
        var baseline = new Point(0, panel.Rows - 6);
        panel.PutText(caption, baseline, HersheyFonts.HersheySimplex, 0.45, Scalar.All(40), 1, LineTypes.AntiAlias);
        panels.Add(panel);
        return this;
    }

    /// <summary>Adds a panel with each component in its own colour. The result needs its labels.</summary>
    public RecipePicture Add(string caption, LabelResult result, Action<RecipePen> annotate = null)
    {
        using var colours = new Mat();
        result.Draw(colours);
        return Add(caption, colours, annotate);
    }

    public void Check()
    {
        using Mat drawn = Compose();
        string path = Path.Combine(Repository.Root, "docs", "images", "recipes", $"{name}.png");
        if (Environment.GetEnvironmentVariable("CCL_WRITE_PICTURES") == "1")
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllBytes(path, drawn.ImEncode(".png", new ImageEncodingParam(ImwriteFlags.PngCompression, 9)));
        }

        const string Cure = "Run this test with CCL_WRITE_PICTURES=1, and look at the picture.";
        Assert.That(path, Does.Exist, Cure);
        byte[] file = File.ReadAllBytes(path);
        using Mat committed = Cv2.ImDecode(file, ImreadModes.Color);
        Assert.That(Difference(committed, drawn, greatestZoom), Is.Null, $"{name}.png is out of date. {Cure}");
        Assert.That(file, Has.Length.AtMost(MostBytes), "Draw a smaller or flatter input: noise does not compress.");
    }

    /// <summary>Null unless the pictures differ in a patch thicker than one input pixel, or in many places.</summary>
    internal static string Difference(Mat committed, Mat drawn, int zoom)
    {
        if (committed.Size() != drawn.Size())
        {
            return $"It is {committed.Cols}x{committed.Rows}, and not {drawn.Cols}x{drawn.Rows}.";
        }

        using Mat distance = new(), differs = new();
        Cv2.Absdiff(committed, drawn, distance);
        Cv2.InRange(distance, Scalar.All(0), Scalar.All(LevelTolerance), differs);
        Cv2.BitwiseNot(differs, differs);
        using Mat patch = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(zoom + 1, zoom + 1));
        using Mat patches = differs.Erode(patch, borderValue: Scalar.All(0));
        int count = differs.CountNonZero();
        return patches.CountNonZero() > 0 || count > ShareTolerance * drawn.Total()
            ? $"{count} pixels differ, within {Cv2.BoundingRect(differs)}."
            : null;
    }

    private static Mat ToBgr(Mat image)
    {
        using Mat bytes = image.Depth() == MatType.CV_8U
            ? image.Clone()
            : image.Normalize(0, 255, NormTypes.MinMax, MatType.CV_8U);
        return bytes.Channels() == 1 ? bytes.CvtColor(ColorConversionCodes.GRAY2BGR) : bytes.Clone();
    }

    private Mat Compose()
    {
        int width = panels.Sum(panel => panel.Cols + Gap) + Gap, left = Gap;
        var sheet = new Mat(panels.Max(panel => panel.Rows) + Gap, width, MatType.CV_8UC3, Scalar.White);
        foreach (Mat panel in panels)
        {
            using Mat place = sheet[new Rect(left, Gap, panel.Cols, panel.Rows)];
            panel.CopyTo(place);
            left += panel.Cols + Gap;
            panel.Dispose();
        }

        panels.Clear();
        return sheet;
    }
}
