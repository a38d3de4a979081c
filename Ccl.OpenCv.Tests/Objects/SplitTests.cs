using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;
using Size = OpenCvSharp.Size;

namespace Ccl.OpenCv.Tests.Objects;

public sealed class SplitTests(Target target) : ObjectFixture(target)
{
    private static readonly Gen<LabelOptions> Splits = Gen.Select(
        Selections,
        Gen.OneOf(0, 0, 0.3, Math.Sqrt(2) - 1, 1, 1, 2.5, double.PositiveInfinity),
        Gen.OneOf(Orders.ToArray()),
        (options, depth, order) =>
            options with { SplitTouching = depth, Connectivity = order.Connectivity, Algorithm = order.Algorithm });

    [TestCase(22, 6, 15, 80, 80)]
    [TestCase(16, 0, 9, 45, 80)]
    public void TwoDiscsComeApart(int width, int left, int right, int leftArea, int rightArea)
    {
        using Mat mask = Patterns.Where(
            width, 13, (x, y) => Math.Min(double.Hypot(x - left, y - 6), double.Hypot(x - right, y - 6)) <= 5);
        using LabelResult result = Label(mask, new LabelOptions { SplitTouching = 1 });
        Assert.That(result.Components.Select(part => part.Area), Is.EqualTo([leftArea, rightArea]));
    }

    [Test]
    public void MasksMatchTheDefinition()
    {
        using var reuse = new LabelResult();
        Gen.Select(Sizes, Splits, Gen.Int[0, 1 << 30]).Seeded(70, sample =>
        {
            using Mat mask = Clumps(sample.Item1, sample.Item3);
            AssertPlain(mask, sample.Item2, reuse);
        });
    }

    [Test]
    public void EachValueIsSplitAsAMaskOfItsOwn([Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int depth) =>
        Gen.Select(Sizes, Splits, Gen.Int[0, 1 << 29], Gen.OneOf<int?>(0, null), Gen.OneOf<int?>(null, null, 2))
            .Seeded(12, sample =>
            {
                (Size size, LabelOptions options, int seed, int? background, int? quota) = sample;
                using Mat low = Clumps(size, seed + depth), high = Clumps(size, (2 * seed) + depth);
                using Mat image = Classes(low, high, depth);
                AssertPlain(
                    image, options with { MultiValued = true, Background = background, KeepLargestPerValue = quota });
            });

    /// <summary>Distances too long to search for, and ones whose squares pass 32 bits.</summary>
    [TestCase(700, 6, 3)]
    [TestCase(6, 700, 3)]
    [TestCase(330, 290, 4)]
    [TestCase(70_000, 1, 0)]
    [TestCase(1, 70_000, 0)]
    [TestCase(33_000, 3, 700)]
    public void FarBackgroundIsMeasuredExactly(int width, int height, int specks)
    {
        using var mask = new Mat(height, width, MatType.CV_8UC1, Scalar.All(255));
        var random = new Random(1);
        for (int i = 0; i < specks; i++)
        {
            mask.Set(random.Next(height), random.Next(width), (byte)0);
        }

        var options = new LabelOptions { SplitTouching = 0 };
        if (specks != 0)
        {
            AssertPlain(mask, options);
            return;
        }

        // A slope with no second peak. A square that wrapped round would make one.
        mask.Set(0, 0, (byte)0);
        using LabelResult result = Label(mask, options);
        Assert.That(result.Components.Select(part => part.Area), Is.EqualTo([(width * height) - 1]));
    }

    [Test]
    public void NothingIsSplitWithoutBackgroundOrForeground([Values(0, 255)] int value, [Values(0, 1, 70)] int width)
    {
        using var mask = new Mat(40, width, MatType.CV_8UC1, Scalar.All(value));
        using LabelResult result = Label(mask, new LabelOptions { SplitTouching = 0 });
        Assert.That(
            result.Components.Select(part => part.Area), Is.EqualTo(value * width == 0 ? [] : new[] { 40 * width }));
    }

    /// <summary>With no run so far, its buffers have no address.</summary>
    [Test]
    public void ANewLabelerTakesABlankImage([Values] bool joins, [Values] bool multiValued)
    {
        using ComponentLabeler labeler = Target.Open();
        using var mask = new Mat(4, 4, MatType.CV_8UC1, Scalar.All(0));
        LabelOptions options = joins ? new() { JoinWithin = new Size(1, 1) } : new() { SplitTouching = 1 };
        using LabelResult result = FromTarget(labeler.Label(mask, options with { MultiValued = multiValued }));
        Assert.That((result.Count, result.Labels.CountNonZero()), Is.EqualTo((1, 0)));
    }

    [Test]
    public void TheSplitComesAfterTheRuleAndTheHoles()
    {
        using Mat grey = Patterns.Where(22, 13, (x, y) =>
            Math.Min(double.Hypot(x - 6, y - 6), double.Hypot(x - 15, y - 6)) is > 1.5 and <= 5);
        Cv2.BitwiseNot(grey, grey);
        using LabelResult result =
            Label(grey, new LabelOptions { Foreground = PixelRule.AtMost(9), FillHoles = true, SplitTouching = 1 });
        Assert.That(result.Components.Select(part => part.Area), Is.EqualTo([80, 80]));
    }

    [Test]
    public void PixelsMayChangeDuringTheCall() => AssertSurvivesACamera(new LabelOptions { SplitTouching = 0 });

    [TestCase("07fb37aa", 296, 299, 273)]
    [TestCase("538b7673", 172, 176, 146)]
    [TestCase("a31deaf0", 64, 64, 55)]
    [TestCase("6fe2df6d", 199, 203, 188)]
    [TestCase("c53326fe", 73, 74, 64)]
    public void CrowdedNucleiGiveTheKnownCounts(string name, int atOne, int fourConnected, int deeper)
    {
        using Mat nuclei = Cv2.ImRead(TestData.Find($"nuclei/{name}.png"), ImreadModes.Unchanged);
        Assert.That((Count(1, Eight), Count(1, Four), Count(2.5, Eight)), Is.EqualTo((atOne, fourConnected, deeper)));

        int Count(double depth, PixelConnectivity connectivity)
        {
            using LabelResult result = Label(
                nuclei, new() { Foreground = PixelRule.Above(0), SplitTouching = depth, Connectivity = connectivity });
            return result.Count - 1;
        }
    }

    [Test]
    public void RealNucleiMatchTheDefinition([Values] bool multiValued)
    {
        using Mat nuclei = Cv2.ImRead(TestData.Find("nuclei/a31deaf0.png"), ImreadModes.Unchanged);
        using Mat image = multiValued ? nuclei.Clone() : nuclei.InRange(Scalar.All(1), Scalar.All(ushort.MaxValue));
        AssertPlain(image, new LabelOptions { SplitTouching = multiValued ? 0 : 1, MultiValued = multiValued });
    }

    /// <summary>Noise, which is all ties, or discs that overlap one another and the edge.</summary>
    private static Mat Clumps(Size size, int seed)
    {
        var random = new Random(seed);
        if (random.Next(3) == 0)
        {
            return Patterns.Noise(size.Width, size.Height, 0.5 + (random.NextDouble() / 2), 1 + random.Next(5), seed);
        }

        var mask = new Mat(size, MatType.CV_8UC1, Scalar.All(0));
        for (int radius = random.Next(3, 14), left = 2 + (size.Width * size.Height / (2 * radius * radius));
            left > 0;
            left--)
        {
            var centre = new Point(random.Next(size.Width), random.Next(size.Height));
            mask.Circle(centre, random.Next(radius / 2, radius + 1), Scalar.All(random.Next(8) == 0 ? 0 : 255), -1);
        }

        return mask;
    }
}
