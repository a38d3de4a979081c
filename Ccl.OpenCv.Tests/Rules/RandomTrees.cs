namespace Ccl.OpenCv.Tests.Rules;

/// <summary>A seeded image, and trees of rules that can take it.</summary>
internal sealed class RandomTrees
{
    public static readonly ColorConversionCodes[] ToGrey =
    [
        ColorConversionCodes.BGR2GRAY, ColorConversionCodes.RGB2GRAY, ColorConversionCodes.BGRA2GRAY,
        ColorConversionCodes.RGBA2GRAY,
    ];

    public static readonly ColorConversionCodes[] ToColour =
    [
        ColorConversionCodes.BGR2HSV, ColorConversionCodes.RGB2HSV, ColorConversionCodes.BGR2HSV_FULL,
        ColorConversionCodes.RGB2HSV_FULL, ColorConversionCodes.BGR2YCrCb, ColorConversionCodes.RGB2YCrCb,
    ];

    private readonly RandomRules random;
    private readonly Func<Mat, Mat> place;
    private readonly List<(Recipe Recipe, int Channels)> made = [];

    /// <param name="random">Owns all that is made.</param>
    /// <param name="size">Of the image.</param>
    /// <param name="place">Moves each Mat that the rule will read to where the test wants it.</param>
    public RandomTrees(RandomRules random, Size size, Func<Mat, Mat> place = null)
    {
        this.random = random;
        this.place = place ?? (mat => mat);
        MatType type = random.Pick(
            MatType.CV_8UC1, MatType.CV_8UC1, MatType.CV_8UC3, MatType.CV_8UC3, MatType.CV_8UC3, MatType.CV_8UC4,
            MatType.CV_16UC1, MatType.MakeType(random.Pick(RandomRules.Depths).Depth, random.Pick(1, 2, 3, 4)));
        Image = Picture(size, type);
    }

    public Mat Image { get; }

    public Recipe Tree(int depth) => Tree(depth, Image.Channels());

    private Recipe Tree(int depth, int channels)
    {
        bool converts = channels >= 3 && Image.Depth() == MatType.CV_8U;
        Recipe Branch() => Tree(depth - 1 - random.Random.Next(2), channels);
        Recipe tree = random.Random.Next(depth <= 0 ? 1 : 12) switch
        {
            _ when converts && random.Random.Next(4) == 0 => Tree(depth - 1, 1).AfterCvtColor(random.Pick(ToGrey)),
            _ when converts && random.Random.Next(4) == 0 => Tree(depth - 1, 3).AfterCvtColor(random.Pick(ToColour)),
            0 => Leaf(channels),
            1 or 2 => Branch().And(Branch()),
            3 or 4 => Branch().Or(Branch()),
            5 => Branch().Not(),
            6 => Branch().Within(place(random.Mask(Image.Cols, Image.Rows))),
            7 => Branch().FillHoles(),
            8 => Branch().Touching(
                Branch().And(Branch()), random.Pick(PixelConnectivity.Connectivity4, PixelConnectivity.Connectivity8)),
            9 when made.FindAll(old => old.Channels == channels) is { Count: > 0 } twins =>
                Branch().Or(random.Pick([.. twins]).Recipe.Not()).Not(),
            _ => Branch().Then(
                random.Pick(MorphTypes.Erode, MorphTypes.Dilate, MorphTypes.Open, MorphTypes.Close),
                random.Element(
                    random.Pick(MorphShapes.Rect, MorphShapes.Cross), random.Pick(1, 2, 3), random.Pick(2, 3)),
                random.Pick(1, 1, 2)),
        };
        made.Add((tree, channels));
        return tree;
    }

    private Recipe Leaf(int channels)
    {
        bool isBytes = Image.Depth() == MatType.CV_8U, isUnsigned = isBytes || Image.Depth() == MatType.CV_16U;
        int block = random.Pick(3, 5, 7, 15, 17, 31, 75, 129);
        double level = random.Random.Next(60, 400) / 2.0, c = random.Random.Next(-12, 12) / 4.0;
        return random.Random.Next(channels == 1 ? 8 : 3) switch
        {
            0 => Recipe.DiffersFrom(Picture(Image.Size(), Image.Type()), level / 2),
            1 or 2 => Recipe.InRange(Bound(0, 90), Bound(255, 150)),
            3 or 4 when isUnsigned => random.Pick(Recipe.AboveOtsu, Recipe.AtMostOtsu),
            5 or 6 when isBytes => random.Pick(Recipe.AboveLocalMean(block, c), Recipe.AtMostLocalMean(block, c)),
            _ => random.Pick(Recipe.Above(level), Recipe.AtMost(level)),
        };
    }

    private Scalar Bound(int loose, int tight)
    {
        double One() => random.Pick(loose, random.Random.Next(Math.Min(loose, tight), Math.Max(loose, tight)));
        return new Scalar(One(), One(), One(), One());
    }

    /// <summary>Smooth or rough, and a ROI as often as not.</summary>
    private Mat Picture(Size size, MatType type)
    {
        int grain = random.Pick(1, 3, 8), margin = random.Pick(0, 1);
        using var coarse = new Mat((size.Height / grain) + 2, (size.Width / grain) + 2, MatType.CV_8UC(type.Channels));
        using Mat bytes = coarse.Reshape(1);
        random.Random.NextBytes(bytes.AsSpan<byte>());
        Mat whole = random.Own(coarse.Resize(new Size(size.Width + (2 * margin), size.Height + (2 * margin))));
        whole.ConvertTo(whole, type.Depth);
        return place(random.Own(whole[new Rect(margin, margin, size.Width, size.Height)]));
    }
}
