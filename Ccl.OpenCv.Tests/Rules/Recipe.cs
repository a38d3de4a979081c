namespace Ccl.OpenCv.Tests.Rules;

/// <summary>Makes a mask with OpenCV, of an image that is first converted by each of the codes.</summary>
internal delegate void MaskMaker(Mat image, ColorConversionCodes[] codes, Mat mask);

/// <summary>A rule, together with the calls to OpenCV that it stands for. Every Mat must outlive it.</summary>
internal sealed record Recipe(PixelRule Rule, MaskMaker Make)
{
    // What OpenCV's NE says of a NaN depends on the processor. Its EQ always says no.
    public static Recipe NonZero { get; } = Leaf(PixelRule.NonZero, (image, mask) =>
    {
        Compare(image, 0, mask, CmpTypes.EQ);
        Cv2.BitwiseNot(mask, mask);
    });

    public static Recipe AboveOtsu { get; } = Otsu(PixelRule.AboveOtsu, ThresholdTypes.Binary);

    public static Recipe AtMostOtsu { get; } = Otsu(PixelRule.AtMostOtsu, ThresholdTypes.BinaryInv);

    public static Recipe Above(double level) =>
        Leaf(PixelRule.Above(level), (image, mask) => Compare(image, level, mask, CmpTypes.GT));

    public static Recipe AtMost(double level) =>
        Leaf(PixelRule.AtMost(level), (image, mask) => Compare(image, level, mask, CmpTypes.LE));

    public static Recipe InRange(Scalar low, Scalar high) =>
        Leaf(PixelRule.InRange(low, high), (image, mask) => Cv2.InRange(image, low, high, mask));

    public static Recipe AboveLocalMean(int blockSize, double c) =>
        LocalMean(PixelRule.AboveLocalMean(blockSize, c), ThresholdTypes.Binary, blockSize, c);

    public static Recipe AtMostLocalMean(int blockSize, double c) =>
        LocalMean(PixelRule.AtMostLocalMean(blockSize, c), ThresholdTypes.BinaryInv, blockSize, c);

    public static Recipe DiffersFrom(Mat background, double level) =>
        new(PixelRule.DiffersFrom(background, level), (image, codes, mask) =>
        {
            using Mat now = Convert(image, codes), before = Convert(background, codes), one = new();
            Cv2.Absdiff(now, before, now);
            mask.Create(image.Size(), MatType.CV_8UC1);
            mask.SetTo(0);
            foreach (Mat channel in now.Split())
            {
                Compare(channel, level, one, CmpTypes.GT);
                Cv2.BitwiseOr(mask, one, mask);
                channel.Dispose();
            }
        });

    public Recipe AfterCvtColor(ColorConversionCodes code) =>
        new(Rule.AfterCvtColor(code), (image, codes, mask) => Make(image, [.. codes, code], mask));

    public Recipe And(Recipe other) =>
        With(Rule.And(other.Rule), other, (mask, its) => Cv2.BitwiseAnd(mask, its, mask));

    public Recipe Or(Recipe other) => With(Rule.Or(other.Rule), other, (mask, its) => Cv2.BitwiseOr(mask, its, mask));

    public Recipe Not() => Then(Rule.Not(), mask => Cv2.BitwiseNot(mask, mask));

    public Recipe Within(Mat zone) => Then(Rule.Within(zone), mask =>
    {
        using Mat inside = NonZero.OpenCvMask(zone);
        Cv2.BitwiseAnd(mask, inside, mask);
    });

    public Recipe FillHoles() => Then(Rule.FillHoles(), mask =>
    {
        using Mat framed = mask.CopyMakeBorder(1, 1, 1, 1, BorderTypes.Constant, Scalar.All(0));
        Cv2.FloodFill(framed, new Point(0, 0), Scalar.All(128));
        using Mat inner = framed[new Rect(1, 1, mask.Cols, mask.Rows)];
        Compare(inner, 128, mask, CmpTypes.NE);
    });

    public Recipe Touching(Recipe seeds, PixelConnectivity connectivity) =>
        With(Rule.Touching(seeds.Rule, connectivity), seeds, (mask, its) =>
        {
            using var labels = new Mat();
            bool[] isSeeded = new bool[Cv2.ConnectedComponents(mask, labels, connectivity)];
            Span<int> of = labels.AsSpan<int>();
            Span<byte> seed = its.AsSpan<byte>(), kept = mask.AsSpan<byte>();
            for (int i = 0; i < of.Length; i++)
            {
                isSeeded[of[i]] |= seed[i] != 0;
            }

            for (int i = 0; i < of.Length; i++)
            {
                kept[i] = isSeeded[of[i]] ? kept[i] : byte.MinValue;
            }
        });

    public Recipe Then(MorphTypes operation, Mat element, int iterations = 1)
    {
        PixelRule rule = operation switch
        {
            MorphTypes.Erode => Rule.Erode(element, iterations),
            MorphTypes.Dilate => Rule.Dilate(element, iterations),
            MorphTypes.Open => Rule.Open(element, iterations),
            _ => Rule.Close(element, iterations),
        };
        return Then(rule, mask =>
        {
            using Mat before = mask.Clone();
            Cv2.MorphologyEx(before, mask, operation, element, iterations: iterations);
        });
    }

    public Mat OpenCvMask(Mat image)
    {
        var mask = new Mat();
        Make(image, [], mask);
        return mask;
    }

    private static Recipe Leaf(PixelRule rule, Action<Mat, Mat> make) => new(rule, (image, codes, mask) =>
    {
        using Mat converted = Convert(image, codes);
        make(converted, mask);
    });

    private static Recipe Otsu(PixelRule rule, ThresholdTypes type) => Leaf(rule, (image, mask) =>
    {
        Cv2.Threshold(image, image, 0, 255, type | ThresholdTypes.Otsu);
        image.ConvertTo(mask, MatType.CV_8U);
    });

    private static Recipe LocalMean(PixelRule rule, ThresholdTypes type, int blockSize, double c) => Leaf(
        rule,
        (image, mask) => Cv2.AdaptiveThreshold(image, mask, 255, AdaptiveThresholdTypes.MeanC, type, blockSize, c));

    /// <summary>Always a copy, so a ROI has no parent.</summary>
    private static Mat Convert(Mat image, ColorConversionCodes[] codes)
    {
        Mat copy = image.Clone();
        Array.ForEach(codes, code => Cv2.CvtColor(copy, copy, code));
        return copy;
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

    private Recipe Then(PixelRule rule, Action<Mat> change) => new(rule, (image, codes, mask) =>
    {
        Make(image, codes, mask);
        change(mask);
    });

    private Recipe With(PixelRule rule, Recipe other, Action<Mat, Mat> combine) => new(rule, (image, codes, mask) =>
    {
        using var its = new Mat();
        Make(image, codes, mask);
        other.Make(image, codes, its);
        combine(mask, its);
    });
}
