using Ccl.OpenCv.Tests.Robustness;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>Calls that give a mask and label nothing.</summary>
public sealed class ApplyTests
{
    [Test]
    public void ManyThreadsGetOpenCvsMasks() =>
        Parallel.For(0, 60, new ParallelOptions { MaxDegreeOfParallelism = 4 }, seed =>
        {
            using var random = new RandomRules(seed);
            var trees = new RandomTrees(random, new Size(random.Width(), random.Pick(1, 30, 200)));
            Recipe recipe = trees.Tree(depth: seed % 4);
            Mat mask = random.Own(new Mat());

            recipe.Rule.Apply(trees.Image, mask);

            Oracle.AssertSame(random.Own(recipe.OpenCvMask(trees.Image)), mask);
        });

    [Test]
    public void TheMaskMayBeAnyMatThatTheRuleReads([Range(0, 2)] int which, [Values(1, 3)] int channels)
    {
        using var random = new RandomRules(which);
        Mat image = random.Image(700, 300, MatType.CV_8UC1, channels), zone = random.Noise(700, 300, density: 0.8);
        Mat background = random.Image(700, 300, MatType.CV_8UC1, channels);
        Mat mask = ((Mat[])[image, background, zone])[which];
        Recipe recipe = Recipe.DiffersFrom(background, 200).Within(zone).FillHoles();
        Mat expected = random.Own(recipe.OpenCvMask(image));

        recipe.Rule.Apply(image, mask);

        Oracle.AssertSame(expected, mask);
    }

    [Test]
    public void AMaskOfTheRightSizeIsWrittenInPlaceAndNoFurther([Values] bool atEnd)
    {
        using var pages = new GuardedMemory();
        using var random = new RandomRules(1);
        for (int width = 1; width < 135; width++)
        {
            using Mat guarded = pages.Mat(3, width, MatType.CV_8UC1, atEnd), view = guarded.RowRange(0, 3);
            Mat noise = random.Noise(width, 3, density: 0.5);

            PixelRule.NonZero.Apply(noise, view);

            Oracle.AssertSame(noise, guarded);
        }
    }

    [Test]
    public void AnEmptyImageGivesAnEmptyMask()
    {
        using Mat empty = new(), mask = new(2, 2, MatType.CV_8UC1);

        PixelRule.AboveOtsu.AfterCvtColor(ColorConversionCodes.BGR2GRAY).FillHoles().Apply(empty, mask);

        Assert.That(mask.Empty());
    }

    [Test]
    public void EachCallReadsTheBackgroundAsItThenIs()
    {
        using Mat image = new(4, 70, MatType.CV_8UC1, Scalar.All(50)), background = image.Clone(), mask = new();
        PixelRule rule = PixelRule.DiffersFrom(background, 10);
        rule.Apply(image, mask);
        int before = mask.CountNonZero();

        background.Create(1, 1, MatType.CV_8UC1);
        background.Create(4, 70, MatType.CV_8UC1);
        background.SetTo(61);
        rule.Apply(image, mask);

        Assert.That((before, mask.CountNonZero()), Is.EqualTo((0, 280)));
    }

    [Test]
    public void AMaskAloneTakesNoMemoryForRunsAndIsCountedAfterItsLabelerIsGone()
    {
        using var random = new RandomRules(1);
        Mat noise = random.Noise(500, 400, density: 0.3);
        using ComponentLabeler labeler = new(CclBackend.Cpu);
        var options = new LabelOptions { Foreground = PixelRule.Above(1), Outputs = LabelOutputs.Mask };
        using var labels = new Mat();
        long before = labeler.RetainedBytes;

        using LabelResult result = labeler.Label(noise, options);

        Assert.That(labeler.RetainedBytes, Is.EqualTo(before));
        labeler.Dispose();
        Assert.That(result.Count, Is.EqualTo(Cv2.ConnectedComponents(noise, labels)));
        Assert.That(() => labeler.Label(noise, options), Throws.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void AWarmApplyAllocatesNothingThatGrowsWithTheImage()
    {
        using var random = new RandomRules(1);
        Mat image = random.Image(900, 500, MatType.CV_8UC1, 3), mask = random.Own(new Mat());
        PixelRule rule = PixelRule.DiffersFrom(image, 1).Or(PixelRule.AtMostLocalMean(15, 2))
            .AfterCvtColor(ColorConversionCodes.BGR2GRAY).FillHoles();
        long bytes = Allocations.OfWarmCall(() => rule.Apply(image, mask));
        Assert.That(bytes, Is.LessThan(1024));
    }
}
