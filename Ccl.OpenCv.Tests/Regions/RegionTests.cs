using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Options;
using Ccl.OpenCv.Tests.Support;
using CsCheck;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>
/// Each component's runs, mask, contour, outline and pixel statistics, against OpenCV on that component alone.
/// </summary>
public sealed class RegionTests(Target target) : TargetFixture(target)
{
    private static readonly LabelOptions Measured = new() { Outputs = LabelOutputs.Regions, MeasureOutline = true };

    private static readonly Gen<LabelOptions> Selections = Gen.Select(
        Gen.OneOf(Orders.ToArray()), Gen.OneOf(0, 2, 9), Gen.Int[0, 3], Gen.OneOf<int?>(null, null, 1, 5),
        Gen.Int[0, 3], Gen.Int[0, 7],
        (order, min, border, largest, holes, outputs) => order with
        {
            MinArea = min,
            ExcludeBorder = border == 0,
            KeepLargest = largest,
            FillHoles = holes == 0,
            Outputs = (LabelOutputs)outputs | LabelOutputs.Regions,
            MeasureOutline = outputs % 3 != 1,
        });

    private static IEnumerable<string> PatternNames => Patterns.Named.Keys;

    [Test]
    public void RandomMasks()
    {
        using var reuse = new LabelResult();
        Gen.Select(MaskRecipe.Any, Selections).Seeded(60, sample =>
        {
            using Mat mask = sample.Item1.Make();
            AssertRegions(mask, sample.Item2, reuse);
        });
    }

    [Test]
    public void RandomMultiValuedImages() =>
        Gen.Select(MaskRecipe.Any, Selections, Gen.OneOf<int?>(0, 2, null)).Seeded(40, sample =>
    {
        (MaskRecipe recipe, LabelOptions options, int? background) = sample;
        using Mat classes = recipe.MakeClasses();
        AssertRegions(
            classes,
            options with
            {
                MultiValued = true,
                Background = background,
                FillHoles = options.FillHoles && background is not null,
            });
    });

    [Test]
    public void Pattern([ValueSource(nameof(PatternNames))] string name)
    {
        using Mat mask = Patterns.Named[name](67, 14);
        AssertRegions(mask, Measured);
        AssertRegions(mask, Measured with { Connectivity = Four });
    }

    [Test]
    public void PhotoMasks()
    {
        string[] paths = Photos.In(TestData.FindOrDraw("photos"));
        Assert.That(paths, Is.Not.Empty);
        foreach ((int index, string path) in paths.Index())
        {
            using Mat grey = Photos.Read(path), mask = Photos.Mask(grey, 960, 540);
            AssertRegions(mask, Measured with { Connectivity = index % 2 == 0 ? Eight : Four });
        }
    }

    [Test]
    public void MicroscopyMasks([Values(1, 2, 3)] int number)
    {
        using Mat mask = Photos.Read(TestData.FindOrDraw($"masks/nuclei-{number}.png"));
        AssertRegions(mask, Measured);
    }

    [Test]
    public void EnoughRunsForThreadsToShareTheSort()
    {
        using Mat mask = Patterns.Noise(400, 300, 0.4, grain: 2);
        AssertRegions(mask, Measured with { MinArea = 60 });
    }

    [Test]
    public void RegionsFollowAPixelRule()
    {
        using Mat grey = Photos.Clouds(3), mask = grey.GreaterThan(128);
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = Label(grey, Measured with { Foreground = PixelRule.Above(128) });
        RegionOracle.AssertRegions(result, expected, Measured);
    }

    [Test]
    public void AnImageWithNoComponentsHasNoRegions([Values(0, 9)] int side)
    {
        using Mat mask = new(side, side, MatType.CV_8UC1, Scalar.All(0)), full = Oracle.Parse("11");
        using LabelResult result = Label(full, Measured);
        Labeler.Label(mask, Measured with { Where = _ => true }, result);
        Assert.That(result.Components, Is.Empty);
        Assert.That(result.MeasurePixels(mask), Is.Empty);
        Assert.That(
            () => result.ContourOf(1),
            Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contain("no components"));
    }

    private void AssertRegions(Mat image, LabelOptions options, LabelResult reuse = null)
    {
        bool isPlain = options == (Measured with { Connectivity = options.Connectivity });
        using Answer expected = isPlain ? Oracle.OpenCv(image, options) : OptionsOracle.Label(image, options);
        LabelResult result = Label(image, options, reuse);
        using LabelResult owned = reuse is null ? result : null;
        RegionOracle.AssertRegions(result, expected, options);
    }
}
