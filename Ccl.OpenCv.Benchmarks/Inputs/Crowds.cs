using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Inputs;

/// <summary>
/// Masks whose objects are not their components: from the test data if it is there, and otherwise drawn.
/// </summary>
internal static class Crowds
{
    private static string? Folder =>
        Environment.GetEnvironmentVariable("CCL_TEST_DATA") is { Length: > 0 } path ? path : null;

    public static IEnumerable<(string Name, Mat Mask)> Nuclei() => Folder is null
        ? [("drawn discs", Discs(700, 520))]
        : Photos.In(Path.Combine(Folder, "nuclei")).Select(path =>
        {
            using Mat values = Cv2.ImRead(path, ImreadModes.Unchanged);
            return ($"nuclei {Path.GetFileNameWithoutExtension(path)}",
                values.InRange(Scalar.All(1), Scalar.All(65535)));
        });

    /// <summary>The ink of a page, at 1080p.</summary>
    public static (string Name, Mat Mask) Text()
    {
        using Mat page = Folder is null ? DrawPage() : Photos.Read(Path.Combine(Folder, "photos", "text.png"));
        Mat mask = Photos.Mask(page, 1920, 1080);
        Cv2.BitwiseNot(mask, mask);
        return (Folder is null ? "drawn text" : "text photo", mask);
    }

    /// <summary>One component that fills most of the image, and has one neck.</summary>
    public static Mat Dumbbell(int width, int height)
    {
        double radius = 0.49 * Math.Min(width / 1.8, height);
        return Patterns.Where(width, height, (x, y) =>
            double.Hypot(Math.Abs(x - (width / 2)) - (0.8 * radius), y - (height / 2)) < radius);
    }

    private static Mat Discs(int width, int height)
    {
        var mask = new Mat(height, width, MatType.CV_8UC1, Scalar.All(0));
        var random = new Random(1);
        for (int i = 0; i < width * height / 1200; i++)
        {
            mask.Circle(random.Next(width), random.Next(height), random.Next(8, 15), Scalar.White, thickness: -1);
        }

        return mask;
    }

    private static Mat DrawPage()
    {
        const string Line = "each run of ink is joined to those that lie near enough along its row";
        var page = new Mat(1080, 1920, MatType.CV_8UC1, Scalar.White);
        for (int y = 50, rows = page.Rows; y < rows; y += 60)
        {
            page.PutText(Line, new Point(y % 47, y), HersheyFonts.HersheySimplex, 1.6, Scalar.Black, thickness: 3);
        }

        return page;
    }
}
