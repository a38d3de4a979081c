using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Parity;

/// <summary>
/// Inputs that have broken other labelers. Each is compared with OpenCV, and its known value asserted too.
/// </summary>
public sealed class ContractTests(Target target) : TargetFixture(target)
{
    [TestCase(ConnectedComponentsAlgorithmsTypes.Default, "002/100")]
    [TestCase(ConnectedComponentsAlgorithmsTypes.GRANA, "002/100")]
    [TestCase(ConnectedComponentsAlgorithmsTypes.BOLELLI, "002/100")]
    [TestCase(ConnectedComponentsAlgorithmsTypes.BBDT, "002/100")]
    [TestCase(ConnectedComponentsAlgorithmsTypes.SPAGHETTI, "002/100")]
    [TestCase(ConnectedComponentsAlgorithmsTypes.WU, "001/200")]
    [TestCase(ConnectedComponentsAlgorithmsTypes.SAUF, "001/200")]
    public void AlgorithmSelectsTheOrder(ConnectedComponentsAlgorithmsTypes algorithm, string labels)
    {
        using Mat mask = Oracle.Parse("001/100"), expected = Oracle.Parse(labels), noise = Patterns.Noise(150, 70, 0.3);
        using LabelResult result = Label(mask, new LabelOptions { Algorithm = algorithm });
        Assert.That(result.Labels.Ints(), Is.EqualTo(expected.Ints()));
        AssertParity(noise, new LabelOptions { Algorithm = algorithm });
        AssertParity(noise, new LabelOptions { Algorithm = algorithm, Connectivity = Four });
    }

    [TestCase("empty", 320, 240, Four, 1, 76_800)]
    [TestCase("chessboard", 15, 15, Eight, 2, 113)]
    [TestCase("chessboard", 15, 15, Four, 114, 1)]
    [TestCase("chessboard", 61, 1, Eight, 32, 1)]
    [TestCase("chessboard", 1, 61, Eight, 32, 1)]
    [TestCase("serpentine", 1025, 1025, Four, 2, 526_337)]
    [TestCase("spiral", 257, 257, Four, 2, 33_281)]
    [TestCase("dots", 1024, 1024, Eight, 262_145, 1)]
    [TestCase("solid", 100_000, 1, Eight, 2, 100_000)]
    [TestCase("solid", 33, 17, Eight, 2, 561)]
    [TestCase("solid", 5000, 5000, Eight, 2, 25_000_000)]
    [Category("FullSize")]
    public void KnownCountAndLastArea(
        string pattern, int width, int height, PixelConnectivity connectivity, int count, int area)
    {
        using Mat mask = Patterns.Named[pattern](width, height);
        var options = new LabelOptions { Connectivity = connectivity };
        using Answer expected = Oracle.OpenCv(mask, options);
        using LabelResult result = Label(mask, options);
        result.AssertMatches(expected);
        Assert.That((result.Count, result.Stats.At<int>(count - 1, 4)), Is.EqualTo((count, area)));
    }

    [Test]
    [Category("FullSize")]
    public void SerpentineIsRightOnEveryRepeat()
    {
        using Mat mask = Patterns.Named["serpentine"](1025, 1025);
        for (int repeat = 0; repeat < 5; repeat++)
        {
            AssertParity(mask);
        }
    }

    [Test]
    public void DiagonalsJoinOnlyUnderEightConnectivity([Values] bool isAnti)
    {
        using Mat mask = Patterns.Where(257, 257, (x, y) => x == (isAnti ? 256 - y : y));
        using LabelResult eight = Label(mask, new LabelOptions()),
            four = Label(mask, new LabelOptions { Connectivity = Four });
        Assert.That((eight.Count, four.Count), Is.EqualTo((2, 258)));
        AssertParity(mask);
    }

    [Test]
    [Category("FullSize")]
    public void SumsPassThirtyTwoBits()
    {
        using Mat mask = Patterns.Where(4096, 4096, (x, y) => x + y > 0);
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = Label(mask, new LabelOptions());
        result.AssertMatches(expected);
        Assert.That(result.Components[0].Centroid, Is.EqualTo(new Point2d(2047.5001220405175, 2047.5001220405175)));
    }

    [TestCase(0, 0)]
    [TestCase(0, 5)]
    [TestCase(5, 0)]
    [TestCase(3, 3)]
    public void AbsentBackgroundHasOpenCvsRow(int rows, int columns)
    {
        using Mat mask = rows * columns == 0
            ? new Mat(rows, columns, MatType.CV_8UC1)
            : new Mat(rows, columns, MatType.CV_8UC1, Scalar.All(1));
        using LabelResult result = Label(mask, new LabelOptions());
        Assert.That(result.Count, Is.EqualTo(rows * columns == 0 ? 1 : 2));
        Assert.That(result.Stats.Ints()[..5], Is.EqualTo((int[])[-1, int.MaxValue, 0, 0, 0]));
        Assert.That(
            (result.Centroids.At<long>(0, 0), result.Centroids.At<long>(0, 1)),
            Is.EqualTo((0x7FF8000000000000, 0x7FF8000000000000)));
    }

    [Test]
    public void EmptyMatGivesWhatWuGives()
    {
        using var empty = new Mat();
        using Answer expected = Oracle.OpenCv(empty, Orders[2]), actual = new();
        actual.Count = LabelInto(empty, actual.Labels, actual.Stats, actual.Centroids, new LabelOptions());
        Assert.That((actual.Count, actual.Labels.Empty()), Is.EqualTo((expected.Count, true)));
        Oracle.AssertSame(expected.Stats, actual.Stats);
        Oracle.AssertSame(expected.Centroids, actual.Centroids);
    }

    [Test]
    public void EveryNonZeroByteIsForeground([Values(MatType.CV_8U, MatType.CV_8S)] int depth)
    {
        using var mask = new Mat(32, 256, MatType.MakeType(depth, 1));
        for (int i = 0; i < 32 * 256; i++)
        {
            mask.Set(i / 256, i % 256, (byte)(i / 256 % 2 == 0 ? i : 0));
        }

        AssertParity(mask);
    }

    [Test]
    public void NarrowLabelsHoldExactlyTheirLimit()
    {
        using Mat fits = Patterns.Where(1024, 256, (x, y) => x % 2 == 0 && y % 2 == 0 && (y > 0 || x >= 4)),
            labels = new();
        AssertParity(fits, new LabelOptions(), MatType.CV_16U);
        Assert.That(LabelInto(fits, labels, null, null, new LabelOptions(), MatType.CV_16U), Is.EqualTo(65_535));

        fits.Set(0, 0, (byte)1);
        OpenCVException error =
            Assert.Throws<OpenCVException>(
                () => LabelInto(fits, labels, null, null, new LabelOptions(), MatType.CV_16U));
        Assert.That(error.Status, Is.EqualTo(ErrorCode.StsError));
    }
}
