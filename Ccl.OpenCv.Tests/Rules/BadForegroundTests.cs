namespace Ccl.OpenCv.Tests.Rules;

public sealed class BadForegroundTests
{
    private static readonly PixelRule AnyColour = PixelRule.InRange(Scalar.All(0), Scalar.All(255));

    [Test]
    public void AnUnsupportedDepthIsNamed([Values("8S", "32S", "64F", "16F")] string name)
    {
        int depth = Array.IndexOf(["8U", "8S", "16U", "16S", "32S", "32F", "64F", "16F"], name);
        AssertRefused(
            MatType.MakeType(depth, 1),
            new LabelOptions { Foreground = PixelRule.Above(1) },
            $"CV_{name}C1",
            "ConvertTo");
    }

    [Test]
    public void ALevelTakesOneChannel()
    {
        AssertRefused(
            MatType.CV_8UC3,
            new LabelOptions { Foreground = PixelRule.Above(1) },
            "PixelRule.Above takes one",
            "PixelRule.InRange");
        AssertRefused(
            MatType.CV_16UC2,
            new LabelOptions { Foreground = PixelRule.AtMost(1) },
            "PixelRule.AtMost takes one",
            "CvtColor");
        AssertRefused(
            MatType.CV_32FC4,
            new LabelOptions { Foreground = PixelRule.NonZero },
            "PixelRule.NonZero takes one",
            "CvtColor");
        AssertRefused(MatType.CV_8UC(5), new LabelOptions { Foreground = AnyColour }, "5 channels", "MixChannels");
    }

    [Test]
    public void AClassMapTakesNoRule() =>
        AssertRefused(
            MatType.CV_8UC1,
            new LabelOptions { Foreground = AnyColour, MultiValued = true },
            "MultiValued",
            "Leave one of them out");

    [Test]
    public void ARuleDoesNotLetAVolumeThrough()
    {
        using var volume = new Mat([3, 3, 3], MatType.CV_8UC1, Scalar.All(1));

        Assert.That(
            () => volume.GpuConnectedComponents(new LabelOptions { Foreground = AnyColour }),
            Throws.TypeOf<OpenCVException>().With.Message.Contain("dimensions"));
    }

    [Test]
    public void EachStepNamesWhatItCannotTake()
    {
        using Mat small = new(3, 4, MatType.CV_8UC1), deep = new(4, 4, MatType.CV_16UC1);
        using Mat cube = new([3, 3, 3], MatType.CV_8UC1, Scalar.All(1));
        const ColorConversionCodes Grey = ColorConversionCodes.BGR2GRAY, Hsv = ColorConversionCodes.BGR2HSV;
        AssertRefused(MatType.CV_32FC1, PixelRule.AtMostOtsu, "AtMostOtsu takes CV_8U or CV_16U", "ConvertTo");
        AssertRefused(MatType.CV_8UC3, PixelRule.AboveOtsu, "AboveOtsu takes one", "AfterCvtColor");
        AssertRefused(MatType.CV_16UC1, PixelRule.AboveLocalMean(3, 0), "AboveLocalMean takes CV_8U", "ConvertTo");
        AssertRefused(MatType.CV_16UC3, AnyColour.AfterCvtColor(Hsv), "(BGR2HSV) takes CV_8U", "Cv2.CvtColor");
        AssertRefused(MatType.CV_8UC1, AnyColour.AfterCvtColor(Grey), "three or four channels", "leave that step out");
        AssertRefused(
            MatType.CV_8UC3, PixelRule.Above(1).AfterCvtColor(Hsv), "After AfterCvtColor(BGR2HSV)", "InRange");
        AssertRefused(MatType.CV_8UC1, PixelRule.DiffersFrom(small, 1), "is 4x3, but the image is 4x4", "Resize");
        AssertRefused(MatType.CV_8UC1, PixelRule.DiffersFrom(deep, 1), "CV_16UC1, but the image is", "ConvertTo");
        AssertRefused(MatType.CV_8UC1, AnyColour.Within(small), "Within is 4x3", "same size");
        AssertRefused(MatType.CV_8UC1, AnyColour.Within(deep), "Within is CV_16UC1", "Apply");
        AssertRefused(MatType.CV_8UC1, AnyColour.Within(cube), "3 dimensions", "two");
        AssertRefused(MatType.CV_8UC1, AnyColour.Open(cube), "three dimensions", "GetStructuringElement");
    }

    [Test]
    public void ABadArgumentIsRefusedWhenTheRuleIsMade()
    {
        foreach (int size in (int[])[int.MinValue, -3, 0, 1, 2, 30, 1_000_001])
        {
            AssertOutOfRange(() => PixelRule.AtMostLocalMean(size, 0), $"is {size}, but must be odd");
        }

        AssertOutOfRange(() => PixelRule.AboveLocalMean(3, double.NaN), "NaN");
        AssertOutOfRange(() => AnyColour.AfterCvtColor(ColorConversionCodes.BGR2Lab), "BGR2Lab");
        AssertOutOfRange(() => AnyColour.Touching(AnyColour, (PixelConnectivity)6), "is 6");
        Func<PixelRule>[] nulls =
        [
            () => AnyColour.And(null), () => AnyColour.Or(null), () => AnyColour.Touching(null),
            () => AnyColour.Within(null), () => PixelRule.DiffersFrom(null, 1),
        ];
        Array.ForEach(nulls, make => Assert.That(make, Throws.ArgumentNullException));

        static void AssertOutOfRange(Func<PixelRule> make, string cause) =>
            Assert.That(make, Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contain(cause));
    }

    [Test]
    public void ARuleWorksUpToItsLimitsAndIsRefusedPastThem()
    {
        using Mat image = Mat.FromArray(Enumerable.Range(0, 256).Select(i => (byte)i).ToArray()), mask = new();
        PixelRule deep = PixelRule.AtMost(0);
        for (int i = 1; i < 256; i++)
        {
            deep = PixelRule.AtMost(i % 100).Or(deep);
        }

        deep.Apply(image, mask);
        Assert.That(mask.CountNonZero(), Is.EqualTo(100));
        Assert.That(
            deep.Not, Throws.ArgumentException.With.Message.Contain("the limit is 256").And.Message.Contain("Apply"));

        PixelRule wide = Leaves(0, 2048);
        wide.Apply(image, mask);
        Assert.That(mask.CountNonZero(), Is.EqualTo(128));
        Assert.That(() => wide.Or(AnyColour), Throws.ArgumentException.With.Message.Contain("the limit is 4096"));

        static PixelRule Leaves(int first, int count) => count == 1
            ? PixelRule.InRange(Scalar.All(2 * first), Scalar.All(2 * first))
            : Leaves(first, count / 2).Or(Leaves(first + (count / 2), count / 2));
    }

    [Test]
    public void AMatThatARuleReadsMustOutliveIt()
    {
        using Mat image = new(4, 4, MatType.CV_8UC1, Scalar.All(0)), background = image.Clone(), mask = new();
        PixelRule rule = PixelRule.DiffersFrom(background, 1);
        background.Dispose();

        Assert.That(
            () => rule.Apply(image, mask),
            Throws.TypeOf<ObjectDisposedException>().With.Message.Contain("DiffersFrom"));
        Assert.That(() => rule.Within(background), Throws.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void StripsAndVolumesRefuseByNameWhatTheyCannotDo()
    {
        using Mat zone = new(4, 4, MatType.CV_8UC1), volume = new([4, 4, 4], MatType.CV_8UC1, Scalar.All(0));
        (PixelRule Rule, string Name)[] steps =
        [
            (PixelRule.AtMostLocalMean(3, 0), "AtMostLocalMean"), (AnyColour.Within(zone), "Within"),
            (PixelRule.DiffersFrom(zone, 1), "DiffersFrom"), (PixelRule.AboveOtsu, "AboveOtsu"),
            (AnyColour.FillHoles(), "FillHoles"), (AnyColour.Touching(AnyColour), "Touching"),
        ];
        foreach ((PixelRule rule, string name) in steps)
        {
            Assert.That(
                () => new StripLabeler(4, new StripOptions { Foreground = AnyColour.And(rule.Not()) }),
                Throws.ArgumentException.With.Message.Contain(name));
        }

        foreach ((PixelRule rule, string name) in steps[..3])
        {
            Assert.That(
                () => volume.GpuConnectedComponents3D(new VolumeOptions { Foreground = rule }),
                Throws.ArgumentException.With.Message.Contain(name));
        }
    }

    private static void AssertRefused(MatType type, PixelRule rule, string cause, string cure)
    {
        using Mat image = new(4, 4, type, Scalar.All(0)), mask = new(1, 1, MatType.CV_8UC1, Scalar.All(7));
        AssertRefused(type, new LabelOptions { Foreground = rule }, cause, cure);
        Assert.That(() => rule.Apply(image, mask), Throws.ArgumentException.With.Message.Contain(cause));
        Assert.That(mask.AsSpan<byte>().ToArray(), Is.EqualTo((byte[])[7]));
    }

    private static void AssertRefused(MatType type, LabelOptions options, string cause, string cure)
    {
        using var image = new Mat(4, 4, type, Scalar.All(0));
        Assert.That(
            () => image.GpuConnectedComponents(options),
            Throws.ArgumentException.With.Message.Contain(cause).And.Message.Contain(cure));
    }
}
