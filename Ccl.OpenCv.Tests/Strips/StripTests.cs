using Ccl.Core.Boundary;
using Ccl.Core.Runs;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;

namespace Ccl.OpenCv.Tests.Strips;

public sealed class StripTests
{
    private static readonly BandLayout ThinBands = new(PixelsPerThread: 1, PixelsPerBand: 64);

    [Test]
    public void RandomCutsMatchOpenCvOnTheWholeImage([Values(4, 8)] int connectivity, [Values] bool thinBands)
    {
        Gen<int> widths = Gen.OneOf(Gen.Int[1, 16], Gen.OneOf(63, 64, 65, 128), Gen.Int[1, 300]);
        Gen<(long, long)> limits = Gen.OneOf((0L, long.MaxValue), (0, long.MaxValue), (3, 60));
        Gen.Select(
            widths, Gen.Int[1, 120], Gen.Double[0.1, 0.9], Gen.OneOf(1, 1, 3), Gen.OneOf(1, 3, 40), limits,
            Gen.Int[0, 1 << 30])
            .Seeded(150, sample =>
        {
            (int width, int height, double density, int grain, int tallest, (long min, long max), int seed) = sample;
            using Mat mask = Patterns.Noise(width, height, density, grain, seed);
            var options =
                new StripOptions { Connectivity = (PixelConnectivity)connectivity, MinArea = min, MaxArea = max };
            using var belt = new StripLabeler(
                width, options, settings => new StripEndpoint(settings, thinBands ? ThinBands : BandLayout.Default));
            AssertMatches(belt, mask, mask, options, tallest, seed);
        });
    }

    [Test]
    public void PatternsMatchOpenCvAndFinishStartsAnew([Values(4, 8)] int connectivity)
    {
        var options = new StripOptions { Connectivity = (PixelConnectivity)connectivity };
        using var belt = new StripLabeler(131, options);
        foreach (Func<int, int, Mat> pattern in Patterns.Named.Values)
        {
            using Mat mask = pattern(131, 90);
            AssertMatches(belt, mask, mask, options, tallest: 7, seed: 1);
        }
    }

    [Test]
    public void ALongListStaysTheCallersAfterTheNextPush()
    {
        using Mat dots = Patterns.Named["dots"](100, 100), blank = Patterns.Named["empty"](100, 3);
        using var belt = new StripLabeler(100);
        IReadOnlyList<StripComponent> ended = belt.Push(dots);
        Assert.That(belt.Push(blank), Is.Empty);
        Assert.That(belt.Push(dots), Has.Exactly(2500).Items);
        Assert.That(Enumerable.Range(0, ended.Count).Select(i => ended[i]).SequenceEqual(ended));
        Assert.That(
            ended.Select(part => (part.Top * 25) + (part.Left / 2)).Order()
                .SequenceEqual(Enumerable.Range(0, 2500).Select(i => (long)i)));
        Assert.That(() => ended[2500], Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void ARuleGivesWhatItsMaskWould()
    {
        using Mat colour = new(70, 150, MatType.CV_8UC3), deep = new(70, 150, MatType.CV_16UC1), mask = new();
        var random = new RNG(1);
        random.Fill(colour, DistributionType.Uniform, Scalar.All(0), Scalar.All(256));
        random.Fill(deep, DistributionType.Uniform, Scalar.All(0), Scalar.All(4096));

        var range = new StripOptions { Foreground = PixelRule.InRange(Scalar.All(20), Scalar.All(210)) };
        using var colourBelt = new StripLabeler(150, range);
        Cv2.InRange(colour, Scalar.All(20), Scalar.All(210), mask);
        AssertMatches(colourBelt, colour, mask, range, tallest: 9, seed: 1);

        Rules.Recipe tree = Rules.Recipe.InRange(new Scalar(20, 60, 0), new Scalar(120, 255, 240))
            .AfterCvtColor(ColorConversionCodes.BGR2HSV)
            .Or(Rules.Recipe.Above(50).Not().AfterCvtColor(ColorConversionCodes.RGB2GRAY));
        var combined = new StripOptions { Foreground = tree.Rule };
        using var treeBelt = new StripLabeler(150, combined);
        using Mat treeMask = tree.OpenCvMask(colour);
        AssertMatches(treeBelt, colour, treeMask, combined, tallest: 9, seed: 1);

        var threshold = new StripOptions { Foreground = PixelRule.Above(2500) };
        using var deepBelt = new StripLabeler(150, threshold);
        Cv2.InRange(deep, Scalar.All(2501), Scalar.All(4096), mask);
        AssertMatches(deepBelt, deep, mask, threshold, tallest: 9, seed: 1);
    }

    [Test]
    public void ABadStripIsRefusedAndLosesNothing()
    {
        using Mat good = new(2, 5, MatType.CV_8UC1, Scalar.All(9)), wide = new(2, 6, MatType.CV_8UC1),
            floats = new(2, 5, MatType.CV_32FC1);
        using Mat colour = new(2, 5, MatType.CV_8UC3), volume = new([2, 2, 5], MatType.CV_8UC1), disposed = new();
        disposed.Dispose();
        using StripLabeler belt = new(5), ruled = new(5, new StripOptions { Foreground = PixelRule.Above(1) });
        belt.Push(good);
        ruled.Push(good);
        AssertRefused(() => belt.Push(wide), "6 pixels wide, but this labeler takes 5");
        AssertRefused(() => belt.Push(floats), "CV_32FC1, but a mask");
        AssertRefused(() => belt.Push(colour), "CV_8UC3");
        AssertRefused(() => belt.Push(volume), "3 dimensions");
        AssertRefused(() => belt.Push(null), "strip");
        AssertRefused(() => belt.Push(new byte[12], 2, 8), "has 12 bytes");
        AssertRefused(() => belt.Push(new byte[12], 2, 4), "stride");
        AssertRefused(() => ruled.Push(colour), "CV_8UC3");
        AssertRefused(() => ruled.Push(floats), "those before it were CV_8UC1");
        Assert.That(() => belt.Push(disposed), Throws.TypeOf<ObjectDisposedException>());
        foreach (StripLabeler labeler in (StripLabeler[])[belt, ruled])
        {
            Assert.That(labeler.Push([2, 2, 2, 2, 2, 0, 2, 2, 2, 2, 2], height: 2, stride: 6), Is.Empty);
            Assert.That(labeler.Finish().Select(Describe), Is.EqualTo([(0, 0L, 5, 4L, 20L, 2.0, 1.5)]));
        }

        belt.Dispose();
        Assert.That(() => belt.Push(good), Throws.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void NonsenseOptionsAreNamed()
    {
        using var brush = new Mat(3, 3, MatType.CV_8UC1, Scalar.All(1));
        AssertRefused(() => new StripLabeler(0), "width");
        AssertRefused(
            () => new StripLabeler(5, new StripOptions { Connectivity = (PixelConnectivity)6 }), "Connectivity is 6");
        AssertRefused(() => new StripLabeler(5, new StripOptions { MinArea = -1 }), "MinArea is -1");
        AssertRefused(
            () => new StripLabeler(5, new StripOptions { MinArea = 3, MaxArea = 2 }), "nothing could be kept");
        AssertRefused(
            () => new StripLabeler(5, new StripOptions { Foreground = PixelRule.NonZero.Open(brush) }), "morphology");
    }

    [Test]
    public void MemoryIsFlatWhileAComponentStaysOpen()
    {
        // The rail at the left swallows new pieces in every strip.
        using Mat strip = Patterns.Noise(200, 16, 0.45), rail = strip.Col(0);
        rail.SetTo(Scalar.All(255));
        using var belt = new StripLabeler(200);
        long[] retained =
            [.. Enumerable.Range(0, 2000).Select(_ => belt.Push(strip).Count > 0 ? belt.RetainedBytes : 0)];
        Assert.That(retained[50..].Distinct(), Is.EqualTo([retained[50]]).And.All.InRange(1, 100_000));
        Assert.That(belt.Finish().Max(part => part.Height), Is.EqualTo(32_000));
    }

    [Test]
    public void SumsHoldFarPast64Bits()
    {
        // One far row, counted 2^40 times by doubling: the sum of y is 2^100.
        ComponentSums row = ComponentSums.Empty;
        row.AddRun(0, 1024, 0);
        var sums = new Core.Labeling.Strips.LongSums(row, 1L << 50);
        for (int i = 0; i < 40; i++)
        {
            sums.Add(sums with { });
        }

        Assert.That(
            Describe(new StripComponent(sums.ToRow())),
            Is.EqualTo((0, 1L << 50, 1024, 1L, 1L << 50, 511.5, Math.Pow(2, 50))));
    }

    internal static (int, long, int, long, long, double, double) Describe(StripComponent part) =>
        (part.Left, part.Top, part.Width, part.Height, part.Area, part.Centroid.X, part.Centroid.Y);

    private static void AssertRefused(Func<object> call, string message) =>
        Assert.That(() => call(), Throws.InstanceOf<ArgumentException>().With.Message.Contains(message));

    /// <summary>Each component must also come from the very strip that holds the row after its last.</summary>
    private static void AssertMatches(
        StripLabeler belt, Mat image, Mat mask, StripOptions options, int tallest, int seed)
    {
        int height = image.Rows;
        var random = new Random(seed);
        List<StripComponent> parts = [];
        for (int top = 0, bottom; top < height; top = bottom)
        {
            bottom = Math.Min(height, top + random.Next(tallest + 1));
            using Mat strip = image.RowRange(top, bottom);
            IReadOnlyList<StripComponent> ended = belt.Push(strip);
            Assert.That(
                ended.All(part => part.Top + part.Height >= top && part.Top + part.Height < bottom)
                    && belt.Rows == bottom);
            parts.AddRange(ended);
        }

        IReadOnlyList<StripComponent> rest = belt.Finish();
        Assert.That(rest.All(part => part.Top + part.Height == height));
        var expected =
            from blob in Cv2.ConnectedComponentsEx(mask, options.Connectivity).Blobs.Skip(1)
            where blob.Area >= options.MinArea && blob.Area <= options.MaxArea
            select (blob.Left, (long)blob.Top, blob.Width, (long)blob.Height, (long)blob.Area, blob.Centroid.X,
                blob.Centroid.Y);
        Assert.That(
            parts.Concat(rest).Select(Describe).Order().SequenceEqual(expected.Order()),
            $"{image.Cols}x{height}, {options}");
    }
}
