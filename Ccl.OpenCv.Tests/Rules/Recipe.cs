namespace Ccl.OpenCv.Tests.Rules;

/// <summary>A rule, together with the calls to OpenCV that it stands for.</summary>
internal sealed record Recipe(PixelRule Rule, Action<Mat, Mat> ApplyOpenCv)
{
    // What OpenCV's NE says of a NaN depends on the processor. Its EQ always says no.
    public static Recipe NonZero { get; } = new(PixelRule.NonZero, (image, mask) =>
    {
        Compare(image, 0, mask, CmpTypes.EQ);
        Cv2.BitwiseNot(mask, mask);
    });

    public static Recipe Above(double level) => new(PixelRule.Above(level), (image, mask) => Compare(image, level, mask, CmpTypes.GT));

    public static Recipe AtMost(double level) => new(PixelRule.AtMost(level), (image, mask) => Compare(image, level, mask, CmpTypes.LE));

    public static Recipe InRange(Scalar low, Scalar high) =>
        new(PixelRule.InRange(low, high), (image, mask) => Cv2.InRange(image, low, high, mask));

    /// <summary>The element must outlive the recipe.</summary>
    public Recipe Then(MorphTypes operation, Mat element, int iterations = 1)
    {
        PixelRule rule = operation switch
        {
            MorphTypes.Erode => Rule.Erode(element, iterations),
            MorphTypes.Dilate => Rule.Dilate(element, iterations),
            MorphTypes.Open => Rule.Open(element, iterations),
            _ => Rule.Close(element, iterations),
        };
        return new Recipe(rule, (image, mask) =>
        {
            ApplyOpenCv(image, mask);
            using Mat before = mask.Clone();
            Cv2.MorphologyEx(before, mask, operation, element, iterations: iterations);
        });
    }

    public Mat OpenCvMask(Mat image)
    {
        var mask = new Mat();
        ApplyOpenCv(image, mask);
        return mask;
    }

    // OpenCV cannot tell a level from an image of one pixel, so it is given a wider one.
    private static void Compare(Mat image, double level, Mat mask, CmpTypes comparison)
    {
        using Mat twice = new(), wide = new();
        Cv2.Repeat(image, 1, 2, twice);
        Cv2.Compare(twice, level, wide, comparison);
        using Mat half = wide.ColRange(0, image.Cols);
        half.CopyTo(mask);
    }
}
