using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The recipes' inputs, each 160x120.</summary>
internal static class Scenes
{
    public const int Width = 160, Height = 120;

    public static Rect Washer { get; } = new(10, 10, 41, 41);

    public static Rect Plate { get; } = new(64, 12, 34, 34);

    public static Rect Coin { get; } = new(114, 16, 25, 25);

    public static Rect Bead { get; } = new(84, 60, 21, 21);

    public static Rect Tab { get; } = new(72, 94, 26, 10);

    /// <summary>It runs off the right edge.</summary>
    public static Rect Rail { get; } = new(122, 66, 38, 7);

    /// <summary>
    /// A washer, a plate with a small hole, a coin, a rod at -30°, a bead, a rail, a tab and a wedge.
    /// </summary>
    public static Mat Parts()
    {
        Mat mask = Blank(MatType.CV_8UC1, Scalar.Black);
        Array.ForEach([Washer, Coin, Bead], box => Disc(mask, box, Scalar.White));
        Array.ForEach([Plate, Rail, Tab], box => mask.Rectangle(box, Scalar.White, thickness: -1));
        mask.Circle(30, 30, 9, Scalar.Black, thickness: -1);
        mask.Circle(80, 28, 3, Scalar.Black, thickness: -1);
        mask.FillConvexPoly([new(10, 96), new(62, 66), new(66, 73), new(14, 103)], Scalar.White);
        mask.FillConvexPoly([new(116, 110), new(150, 110), new(150, 86)], Scalar.White);
        return mask;
    }

    /// <summary>Small squares, scattered where a mask leaves room for them.</summary>
    public static Mat Specks(Mat mask)
    {
        using Mat square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(7, 7)), near = mask.Dilate(square);
        Mat specks = Patterns.Noise(Width, Height, 0.02, grain: 2);
        return specks.SetTo(Scalar.Black, near);
    }

    /// <summary>
    /// Two green sweets, one split by glare, a green crumb, and crimson, orange-red, blue and gold sweets.
    /// </summary>
    public static Mat Sweets()
    {
        Mat bgr = Blank(MatType.CV_8UC3, Scalar.All(200));
        (int X, int Y, int Radius, Scalar Colour)[] sweets =
        [
            (30, 28, 17, Scalar.ForestGreen), (80, 30, 15, Scalar.Crimson), (130, 32, 16, Scalar.RoyalBlue),
            (28, 88, 15, Scalar.Gold), (78, 86, 17, Scalar.OrangeRed), (128, 88, 15, Scalar.LimeGreen),
            (52, 66, 3, Scalar.ForestGreen),
        ];
        Array.ForEach(sweets, sweet => bgr.Circle(sweet.X, sweet.Y, sweet.Radius, sweet.Colour, thickness: -1));
        bgr.Rectangle(new Rect(27, 11, 3, 35), Scalar.White, thickness: -1);
        return bgr;
    }

    /// <summary>Round Gaussian spots over a level ground.</summary>
    public static Mat Spots(MatType type, double ground, params (double X, double Y, double Sigma, double Peak)[] spots)
    {
        using Mat levels = Blank(MatType.CV_64FC1, Scalar.Black);
        Span<double> pixels = levels.AsSpan<double>();
        for (int i = 0; i < pixels.Length; i++)
        {
            var at = new Point2d(i % Width, i / Width);
            pixels[i] = ground + spots.Sum(spot =>
                spot.Peak * Math.Exp(-Math.Pow(at.DistanceTo(new Point2d(spot.X, spot.Y)) / spot.Sigma, 2) / 2));
        }

        var image = new Mat();
        levels.ConvertTo(image, type);
        return image;
    }

    /// <summary>
    /// Classes 1 to 3, each a large piece with a stray or two. Class 1 has a hole, and touches class 2.
    /// </summary>
    public static Mat Classes()
    {
        Mat classes = Blank(MatType.CV_8UC1, Scalar.Black);
        (int X, int Y, int Radius, int Class)[] discs =
        [
            (44, 46, 32, 1), (36, 40, 6, 0), (92, 56, 24, 2), (126, 94, 18, 3),
            (136, 22, 8, 1), (26, 102, 7, 2), (66, 102, 6, 3), (100, 14, 5, 3),
        ];
        Array.ForEach(
            discs, disc => classes.Circle(disc.X, disc.Y, disc.Radius, Scalar.All(disc.Class), thickness: -1));
        return classes;
    }

    public static Mat Blank(MatType type, Scalar colour) => new(Height, Width, type, colour);

    private static void Disc(Mat image, Rect box, Scalar colour) =>
        image.Circle(box.X + (box.Width / 2), box.Y + (box.Height / 2), box.Width / 2, colour, thickness: -1);
}
