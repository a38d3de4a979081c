using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Tests.Options;
using Ccl.OpenCv.Tests.Robustness;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>A call with a rule, against OpenCV's own mask taken through the same options the slow way.</summary>
public sealed class ForegroundTests(Target target) : TargetFixture(target)
{
    private const LabelOutputs Images = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask;

    [Test]
    public void EveryFormatGivesOpenCvsComponents()
    {
        int several = 0, seed = 0;
        foreach (MatType depth in RandomRules.Depths)
        {
            foreach (int channels in (int[])[1, 1, 1, 2, 3, 4])
            {
                using var random = new RandomRules(seed++);
                Recipe start = channels > 1
                    ? random.Range()
                    : random.Pick(Recipe.NonZero, Recipe.Above(127.5), Recipe.AtMost(128));
                Mat image = random.Image(random.Width(), random.Random.Next(1, 40), depth, channels);
                Recipe recipe = seed % 2 == 0
                    ? start
                    : start.Then(MorphTypes.Erode, random.Element(MorphShapes.Rect, 2, 2));
                several += AssertParity(recipe, image, Orders[seed % 3]) > 2 ? 1 : 0;
            }
        }

        Assert.That(several, Is.AtLeast(9));
    }

    [Test]
    public void ARuleComesBeforeEveryOtherOption()
    {
        int found = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            using var random = new RandomRules(seed);
            LabelOptions options = Orders[seed % 3] with
            {
                FillHoles = random.Pick(true, false),
                MinArea = random.Pick(0, 0, 5),
                MaxArea = random.Pick(int.MaxValue, int.MaxValue, 200),
                ExcludeBorder = random.Pick(true, false, false),
                KeepLargest = random.Pick<int?>(null, null, 3),
            };
            options = options with { MaxHoleArea = options.FillHoles ? random.Pick(int.MaxValue, 6) : int.MaxValue };
            Recipe recipe = random.Pick(Recipe.Above(0), Recipe.AtMost(0))
                .Then(
                    random.Pick(MorphTypes.Open, MorphTypes.Erode),
                    random.Element(MorphShapes.Rect, random.Pick(1, 2), 2));
            found += AssertParity(
                recipe, random.Noise(random.Width(), random.Random.Next(1, 50), random.Pick(0.25, 0.5, 0.75)), options)
                > 1 ? 1 : 0;
        }

        Assert.That(found, Is.AtLeast(25));
    }

    [Test]
    public void RandomChainsGiveOpenCvsComponents()
    {
        int found = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            using var random = new RandomRules(seed);
            Mat mask = random.Mask(random.Width(), random.Random.Next(1, 100));
            found += AssertParity(random.Chain(Recipe.NonZero), mask, Orders[seed % 3]) > 2 ? 1 : 0;
        }

        Assert.That(found, Is.AtLeast(5));
    }

    [Test]
    public void RandomTreesGiveOpenCvsComponentsWithEveryOption()
    {
        int found = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            using var random = new RandomRules(seed);
            var trees = new RandomTrees(random, new Size(random.Width(), random.Pick(1, 9, 50)));
            LabelOptions options = Orders[seed % 3] with
            {
                FillHoles = random.Pick(true, false),
                MinArea = random.Pick(0, 3),
                KeepLargest = random.Pick<int?>(null, null, 3),
            };
            found += AssertParity(trees.Tree(depth: seed % 4), trees.Image, options) > 2 ? 1 : 0;
        }

        Assert.That(found, Is.AtLeast(15));
    }

    [Test]
    public void EveryCallSetsTheLeftmostOtsuLevel([Values(LabelOutputs.Mask, Images)] LabelOutputs outputs)
    {
        using Mat image = Mat.FromArray(new Vec3b(100, 0, 0), new Vec3b(255, 200, 0));
        PixelRule blueFirst = PixelRule.AboveOtsu.AfterCvtColor(ColorConversionCodes.BGR2GRAY);
        PixelRule redFirst = PixelRule.AtMostOtsu.AfterCvtColor(ColorConversionCodes.RGB2GRAY);
        PixelRule[] rules =
        [
            blueFirst.Or(redFirst), PixelRule.InRange(default, default), redFirst.FillHoles().Touching(blueFirst),
        ];
        using var result = new LabelResult();

        Assert.That(
            rules.Select(
                rule => Label(image, new LabelOptions { Foreground = rule, Outputs = outputs }, result).OtsuLevel),
            Is.EqualTo((double?[])[11, null, 30]));
    }

    [Test]
    public void AMaskAloneIsCountedLateAndAsItWas([Values] bool fillsHoles)
    {
        using var random = new RandomRules(1);
        Mat noise = random.Noise(131, 40, density: 0.45);
        foreach (LabelOptions order in Orders)
        {
            LabelOptions options =
                order with { FillHoles = fillsHoles, Foreground = fillsHoles ? null : PixelRule.AtMost(0) };
            using LabelResult whole = Label(noise, options with { Outputs = Images });
            using Mat image = noise.Clone();
            using LabelResult result = Labeler.Label(image, options with { Outputs = LabelOutputs.Mask });

            Oracle.AssertSame(whole.Mask, result.Mask);
            image.SetTo(0);
            result.Mask.SetTo(0);
            Assert.That(FromTarget(result).Count, Is.EqualTo(whole.Count).And.GreaterThan(2));
        }
    }

    [Test]
    public void APhotographGivesOpenCvsComponents()
    {
        using Mat photo = Cv2.ImRead(TestData.FindOrDraw("photos/astronaut.png")),
            large = photo.Resize(new Size(1280, 721));
        using Mat square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(15, 15));
        Recipe orange =
            Recipe.InRange(new Scalar(0, 50, 150), new Scalar(110, 150, 255)).Then(MorphTypes.Close, square);
        using Mat mask = orange.OpenCvMask(large);
        using Answer expected = Oracle.OpenCv(mask);

        using LabelResult result = Label(large, new LabelOptions { Foreground = orange.Rule });

        result.AssertMatches(expected);
        Assert.That(result.Count, Is.GreaterThan(10));
    }

    [Test]
    public void MeasurementsAreThoseOfTheMask()
    {
        using var random = new RandomRules(1);
        Mat grey = random.Image(130, 41, MatType.CV_16UC1, 1);
        Recipe recipe = Recipe.Above(100).Then(MorphTypes.Open, random.Element(MorphShapes.Rect, 2, 2));
        var options = new LabelOptions
        {
            IntensityImage = grey,
            MeasureShape = true,
            MeasureOutline = true,
            Where = part => part.Box.Width > 2,
            Outputs = LabelOutputs.Regions,
        };
        using LabelResult expected = Label(random.Own(recipe.OpenCvMask(grey)), options);

        using LabelResult actual = Label(grey, options with { Foreground = recipe.Rule });

        Assert.That(actual.Components, Has.Count.GreaterThan(10));
        Assert.That(Measurements(actual), Is.EqualTo(Measurements(expected)));

        static IEnumerable<object> Measurements(LabelResult result) => result.Components.Select(part => (object)(
            part.Box, part.Centroid, part.Shape, part.Intensity, part.Outline.Perimeter,
                string.Join(' ', result.ContourOf(part.Label))));
    }

    [Test]
    public void ASpanTakesARule([Values(1, 63, 64, 70)] int width, [Values] bool atEnd)
    {
        const int Height = 9, Padding = 3;
        using GuardedMemory imagePages = new(), labelPages = new(), maskPages = new();
        using var random = new RandomRules(width);
        Mat padded = random.Noise(width + Padding, Height, density: 0.4), image = random.Own(padded.ColRange(0, width));
        Recipe recipe = Recipe.AtMost(10).Then(MorphTypes.Erode, random.Element(MorphShapes.Rect, 2, 2));
        Mat expectedMask = random.Own(recipe.OpenCvMask(image));
        using Answer expected = Oracle.OpenCv(expectedMask);
        Span<byte> pixels = imagePages.Span<byte>(((width + Padding) * Height) - Padding, atEnd),
            mask = maskPages.Span<byte>(width * Height, atEnd);
        Span<int> labels = labelPages.Span<int>(width * Height, atEnd);
        padded.AsSpan<byte>()[..pixels.Length].CopyTo(pixels);

        var options = new LabelOptions { Foreground = recipe.Rule, Outputs = Images };
        using LabelResult result =
            FromTarget(Labeler.Label(pixels, width, Height, width + Padding, labels, options, mask: mask));

        Assert.That(labels.ToArray(), Is.EqualTo(expected.Labels.Ints()));
        Assert.That(mask.ToArray(), Is.EqualTo(expectedMask.AsSpan<byte>().ToArray()));
        Assert.That(result.Count, Is.EqualTo(expected.Count));
    }

    [Test]
    public void AnEmptyImageHasOnlyItsBackground()
    {
        using Mat empty = new(), brush = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));

        using LabelResult result = Labeler.Label(
            empty, new LabelOptions { Foreground = PixelRule.AtMost(9).Close(brush), Outputs = Images });

        Assert.That((result.Count, result.Mask.Empty()), Is.EqualTo((1, true)));
    }

    [Test]
    public void AResultsOwnMaskCanBeTheNextImage()
    {
        using var random = new RandomRules(2);
        Mat noise = random.Noise(200, 50, density: 0.02), cross = random.Element(MorphShapes.Cross, 3, 3);
        var options = new LabelOptions { Foreground = PixelRule.NonZero.Dilate(cross), Outputs = Images };
        using LabelResult result = Label(noise, options);

        Label(result.Mask, options, reuse: result);

        Oracle.AssertSame(random.Own(Recipe.NonZero.Then(MorphTypes.Dilate, cross, 2).OpenCvMask(noise)), result.Mask);
    }

    [Test]
    public void OneRuleServesManyThreadsAndSizes()
    {
        using Mat brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size(4, 3));
        Recipe recipe = Recipe.NonZero.Then(MorphTypes.Open, brush);
        Parallel.For(0, 16, new ParallelOptions { MaxDegreeOfParallelism = 4 }, seed =>
        {
            using var random = new RandomRules(seed);
            AssertParity(recipe, random.Noise(random.Width(), 20 + seed, density: 0.8), new LabelOptions());
        });
    }

    [Test]
    public void AWarmCallAllocatesNothingThatGrowsWithTheImage()
    {
        using var random = new RandomRules(3);
        Mat noise = random.Noise(500, 400, density: 0.7), brush = random.Element(MorphShapes.Ellipse, 3, 3);
        PixelRule opening = PixelRule.AboveOtsu.Or(PixelRule.AboveLocalMean(31, -9)).Or(PixelRule.DiffersFrom(noise, 9))
            .Touching(PixelRule.NonZero).Within(noise).Open(brush);

        // Two rules take turns, so each call plans its steps anew.
        LabelOptions[] turns = [new() { Foreground = opening.Close(brush, 2) }, new() { Foreground = opening }];
        using var result = new LabelResult();
        long bytes = Allocations.OfWarmCall(() => Array.ForEach(turns, turn => Labeler.Label(noise, turn, result)));
        Assert.That(FromTarget(result).Count, Is.GreaterThan(300));
        Assert.That(bytes, Is.LessThan(2048));
    }

    /// <summary>Returns the count.</summary>
    private int AssertParity(Recipe recipe, Mat image, LabelOptions options)
    {
        using Mat mask = recipe.OpenCvMask(image);
        using Answer expected = OptionsOracle.Label(mask, options);
        using LabelResult result = Label(image, options with { Foreground = recipe.Rule, Outputs = Images });
        using Mat expectedMask = expected.Labels.GreaterThan(0);
        Assert.That(
            expected.Difference(result.Count, result.Labels, result.Stats, result.Centroids)
                ?? Answer.Difference(expectedMask, result.Mask, "mask"),
            Is.Null,
            $"{recipe.Rule} on {image.Cols}x{image.Rows} {image.Type()}, {options}");
        return result.Count;
    }
}
