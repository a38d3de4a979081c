using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;
using Size = OpenCvSharp.Size;

namespace Ccl.OpenCv.Tests.Options;

public sealed class OptionTests(Target target) : TargetFixture(target)
{
    private const LabelOutputs Everything = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask;

    private static readonly Gen<LabelOptions> Selections = Gen.Select(
        Gen.OneOf(Orders.ToArray()),
        Gen.OneOf(0, 0, 2, 5, 30),
        Gen.OneOf(int.MaxValue, int.MaxValue, 30, 200),
        Gen.Int[0, 3],
        Gen.OneOf<int?>(null, null, 1, 3, 40), Gen.Int[1, 7],
        (order, min, max, border, largest, outputs) =>
            order with
            {
                MinArea = min,
                MaxArea = max,
                ExcludeBorder = border == 0,
                KeepLargest = largest,
                Outputs = (LabelOutputs)outputs,
            });

    private static readonly Gen<(int Width, int Height, double Density, int Grain, int Seed)> Images =
        Gen.Select(Gen.OneOf(Gen.Int[1, 3], Gen.Int[1, 17], Gen.Int[1, 280], Gen.Int[1, 280]),
            Gen.OneOf(Gen.Int[1, 80], Gen.Int[1, 80], Gen.Int[81, 200]),
            Gen.Double[0.1, 1],
            Gen.OneOf(1, 2, 5),
            Gen.Int[0, 1 << 30]);

    [Test]
    public void CombinationsOnMasks()
    {
        using var reuse = new LabelResult();
        Gen.Select(Images, Selections, Gen.OneOf(0, 0, 1, 4, int.MaxValue), Gen.Int[0, 3]).Seeded(250, sample =>
        {
            ((int width, int height, double density, int grain, int seed), LabelOptions options, int maxHole,
                int extras) = sample;
            using Mat mask = Patterns.Noise(width, height, density, grain, seed), grey = Grey(mask.Size(), seed);
            AssertOptions(
                mask,
                WithExtras(
                    maxHole == 0 ? options : options with { FillHoles = true, MaxHoleArea = maxHole }, extras, grey),
                reuse);
        });
    }

    [Test]
    public void CombinationsOnMultiValuedImages([Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int depth)
    {
        // Values that differ only in their top byte, so that a truncated comparison shows.
        int step = depth == MatType.CV_8U ? 85 : depth == MatType.CV_16U ? 0x5000 : -0x21000000;
        Gen.Select(Images, Selections, Gen.OneOf<int?>(0, step, null), Gen.Int[0, 3], Gen.OneOf(0, 3, int.MaxValue),
            Gen.OneOf<int?>(null, 1, 4)).Seeded(80, sample =>
        {
            ((int width, int height, double density, int grain, int seed), LabelOptions options, int? background,
                int extras, int maxHole,
                int? perValue) = sample;
            options = maxHole == 0 || background is null
                ? options
                : options with { FillHoles = true, MaxHoleArea = maxHole };
            using Mat low = Patterns.Noise(width, height, density, grain, seed),
                high = Patterns.Noise(width, height, 0.3, grain * 3, seed + 1), image = new();
            Cv2.AddWeighted(low, 1 / 255.0, high, 2 / 255.0, 0, image);
            using Mat grey = Grey(image.Size(), seed);
            image.ConvertTo(image, depth, step);
            AssertOptions(image,
                WithExtras(
                    options with { MultiValued = true, Background = background, KeepLargestPerValue = perValue },
                    extras,
                    grey));
        });
    }

    [TestCase("1100111/0000000/1101110", 1, "0000111/0000000/0000000")]
    [TestCase("1100111/0000000/1101110", 3, "1100222/0000000/0003330")]
    public void KeepLargestGivesATieToTheLowerLabel(string picture, int count, string labels)
    {
        using Mat mask = Oracle.Parse(picture), expected = Oracle.Parse(labels);
        using LabelResult result = Label(mask, new LabelOptions { KeepLargest = count });
        Assert.That(result.Labels.Ints(), Is.EqualTo(expected.Ints()));
    }

    [TestCase("111222/101202/111222", "111222/111222/111222")]
    [TestCase("111222/110022/111222", "111222/110022/111222")]
    [TestCase("11111/10001/10201/10001/11111", "11111/10001/10201/10001/11111")]
    public void AHoleInAClassMapIsFilledOnlyIfOneValueSurroundsIt(string picture, string labels)
    {
        using Mat classes = Oracle.Parse(picture), original = classes.Clone(), expected = Oracle.Parse(labels);
        using LabelResult result = Label(classes, new LabelOptions { MultiValued = true, FillHoles = true });
        Assert.That(result.Labels.Ints(), Is.EqualTo(expected.Ints()));
        Oracle.AssertSame(original, classes);
    }

    [TestCase(null, "1100000/0000000/2220300")]
    [TestCase(2, "1100000/0000000/2220000")]
    public void EachValueKeepsItsLargestBeforeTheWholeImageDoes(int? largest, string labels)
    {
        using Mat classes = Oracle.Parse("1101102/0000000/2220303"), expected = Oracle.Parse(labels);
        using LabelResult result =
            Label(classes, new LabelOptions { MultiValued = true, KeepLargestPerValue = 1, KeepLargest = largest });
        Assert.That(result.Labels.Ints(), Is.EqualTo(expected.Ints()));
    }

    [TestCase(Eight, 5)]
    [TestCase(Four, 4)]
    public void HolesTakeTheOtherConnectivity(PixelConnectivity connectivity, int area)
    {
        using Mat diamond = Oracle.Parse("010/101/010");
        using LabelResult result = Label(diamond, new LabelOptions { FillHoles = true, Connectivity = connectivity });
        Assert.That(result.Components.Sum(component => component.Area), Is.EqualTo(area));
    }

    /// <summary>Holes are flooded by words of 64 pixels, and these meet at those words' corners.</summary>
    [Test]
    public void WideHoles([Values(Four, Eight)] PixelConnectivity connectivity, [Values(0, 1, 63)] int shift)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            using Mat cells = Patterns.Noise(14, 60, 0.35 + (0.05 * seed), grain: 1, seed);
            using Mat wide = cells.Resize(default, fx: 64, fy: 1, InterpolationFlags.Nearest);
            using Mat mask = wide.ColRange(shift, wide.Cols);
            AssertOptions(mask, new LabelOptions { FillHoles = true, Connectivity = connectivity }).Dispose();
        }
    }

    [Test]
    public void ManyHolesAndComponentsOutgrowAFreshLabelersGuess()
    {
        using ComponentLabeler fresh = Target.Open();
        using Mat mask = Patterns.Noise(700, 500, 0.5);
        var options = new LabelOptions { FillHoles = true, MaxHoleArea = 2, MinArea = 2, Connectivity = Four };
        using Answer expected = OptionsOracle.Label(mask, options);
        using LabelResult result = FromTarget(fresh.Label(mask, options));
        result.AssertMatches(expected);
    }

    [Test]
    public void NucleiInstances([Values] bool selects)
    {
        using Mat instances = Cv2.ImRead(TestData.FindOrDraw("masks/nuclei-1-instances.png"), ImreadModes.Unchanged);
        var options = new LabelOptions
        {
            MultiValued = true,
            MeasureShape = true,
            IntensityImage = instances,
            Outputs = Everything,
        };
        using LabelResult result =
            AssertOptions(
                instances, selects ? options with { MinArea = 40, ExcludeBorder = true, KeepLargest = 100 } : options);
        instances.GetArray(out ushort[] values);
        Assert.That(
            result.Components.Select(nucleus => nucleus.Value).Distinct().Count(),
            Is.EqualTo(selects ? 100 : values.Distinct().Count(value => value != 0)));
    }

    [Test]
    public void MomentsFarFromTheOriginAreExact([Values] bool isTall)
    {
        using Mat mask = isTall
            ? Patterns.Noise(3, 200_000, 0.97, grain: 50)
            : Patterns.Noise(200_000, 3, 0.97, grain: 50),
            grey = Grey(mask.Size(), seed: 1);
        using LabelResult result = AssertOptions(mask, new LabelOptions { MeasureShape = true, IntensityImage = grey });
        Assert.That(
            result.Components.Max(part => Int128.Max(part.Shape.M20, part.Shape.M02)),
            Is.GreaterThan((Int128)(1L << 40)));
    }

    [Test]
    public void TheBrightestLongRunsOverflowNoSum([Values(MatType.CV_8U, MatType.CV_16U)] int depth)
    {
        using Mat mask = Patterns.Named["solid"](40_001, 2),
            grey = new(mask.Size(), depth, Scalar.All(ushort.MaxValue));
        using LabelResult result = AssertOptions(mask, new LabelOptions { IntensityImage = grey });
        Assert.That(result.Components.Single().Intensity.WeightedCentroid, Is.EqualTo(new Point2d(20_000, 0.5)));
    }

    [Test]
    public void ShapeAgreesWithOpenCvsMomentsAndTheEllipseDrawn([Values(0, 30, -60, 89)] int degrees)
    {
        using var mask = new Mat(300, 400, MatType.CV_8UC1, Scalar.All(0));
        Cv2.Ellipse(mask, new RotatedRect(new Point2f(210, 140), new Size2f(240, 80), degrees), Scalar.All(255), -1);
        using LabelResult result = Label(mask, new LabelOptions { MeasureShape = true });
        (Moments moments, ComponentShape shape) =
            (Cv2.Moments(mask, binaryImage: true), result.Components.Single().Shape);
        Assert.That(
            ((double)shape.M20, (double)shape.M11, (double)shape.M02),
            Is.EqualTo((moments.M20, moments.M11, moments.M02)));

        // OpenCV subtracts in doubles, and a drawn ellipse is only as round as its pixels.
        Assert.That(
            new[] { shape.Mu20, shape.Mu11, shape.Mu02 },
            Is.EqualTo(new[] { moments.Mu20, moments.Mu11, moments.Mu02 }).Within(1e-5));
        Assert.That(double.RadiansToDegrees(shape.Orientation), Is.EqualTo(degrees).Within(0.3));
        Assert.That(new[] { shape.MajorAxisLength, shape.MinorAxisLength }, Is.EqualTo((double[])[241, 81]).Within(1));
    }

    private static LabelOptions WithExtras(LabelOptions options, int extras, Mat grey) =>
        options with { MeasureShape = (extras & 1) != 0, IntensityImage = (extras & 2) != 0 ? grey : null };

    private static Mat Grey(Size size, int seed)
    {
        var grey = new Mat(size, seed % 2 == 0 ? MatType.CV_8UC1 : MatType.CV_16UC1);
        new Random(seed).NextBytes(
            grey.ElemSize() == 1
                ? grey.AsSpan<byte>()
                : System.Runtime.InteropServices.MemoryMarshal.AsBytes(grey.AsSpan<ushort>()));
        return grey;
    }

    private static void AssertComponents(LabelResult result, Answer expected, Mat image, LabelOptions options)
    {
        int[] values = image.Ints(), grey = options.IntensityImage?.Ints();
        int width = image.Cols;
        ILookup<int, (long X, long Y, int At)> members = expected.Labels.Ints().Index()
            .ToLookup(
                pixel => pixel.Item, pixel => ((long)pixel.Index % width, (long)pixel.Index / width, pixel.Index));
        Assert.That(
            result.Components.Select(component => component.Label),
            Is.EqualTo(Enumerable.Range(1, expected.Count - 1)));
        int[] stats = expected.Stats.Ints();
        foreach (Component component in result.Components)
        {
            (long X, long Y, int At)[] pixels = [.. members[component.Label]];
            int row = 5 * component.Label;
            bool isRight = component.Box == new Rect(stats[row], stats[row + 1], stats[row + 2], stats[row + 3])
                && (component.Area, component.Centroid) == (pixels.Length,
                    new Point2d(pixels.Average(pixel => pixel.X), pixels.Average(pixel => pixel.Y)))
                && (!options.MultiValued || component.Value == values[pixels[0].At])
                && (!options.MeasureShape
                    || (component.Shape.M20, component.Shape.M11, component.Shape.M02) == (pixels.Sum(p => p.X * p.X),
                    pixels.Sum(p => p.X * p.Y), pixels.Sum(p => p.Y * p.Y)));
            if (grey is not null)
            {
                double total = pixels.Sum(p => (long)grey[p.At]);
                isRight &= (component.Intensity.Min, component.Intensity.Max, component.Intensity.Mean)
                    == (pixels.Min(p => grey[p.At]),
                    pixels.Max(p => grey[p.At]), total / pixels.Length)
                    && component.Intensity.WeightedCentroid.X.Equals(pixels.Sum(p => p.X * grey[p.At]) / total)
                    && component.Intensity.WeightedCentroid.Y.Equals(pixels.Sum(p => p.Y * grey[p.At]) / total);
            }

            if (!isRight)
            {
                Assert.Fail($"{component} is wrong under {options}");
            }
        }
    }

    private LabelResult AssertOptions(Mat image, LabelOptions options, LabelResult reuse = null)
    {
        using Answer expected = OptionsOracle.Label(image, options);
        LabelResult result = Label(image, options, reuse);
        Assert.That(result.Count, Is.EqualTo(expected.Count), $"{options}");
        if (options.Outputs.HasFlag(LabelOutputs.Labels))
        {
            Oracle.AssertSame(expected.Labels, result.Labels);
        }

        if (options.Outputs.HasFlag(LabelOutputs.Mask))
        {
            using Mat mask = expected.Labels.NotEquals(0);
            Oracle.AssertSame(mask, result.Mask);
        }

        if (options.Outputs.HasFlag(LabelOutputs.Stats) || options.MeasureShape || options.IntensityImage is not null)
        {
            Oracle.AssertSame(expected.Stats, result.Stats);
            Oracle.AssertSame(expected.Centroids, result.Centroids);
            AssertComponents(result, expected, image, options);
        }

        return result;
    }
}
