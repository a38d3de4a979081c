using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;

namespace Ccl.OpenCv.Tests.Parity;

/// <summary>Every bit against OpenCV, over sizes, views and patterns.</summary>
[TestFixtureSource(typeof(Target), nameof(Target.All))]
[TestFixtureSource(typeof(Target), nameof(Target.LeftOut))]
public sealed class ShapeTests(Target target) : TargetFixture(target)
{
    private static readonly int[] EdgeWidths =
        [1, 2, 3, 15, 16, 17, 31, 32, 33, 63, 64, 65, 95, 96, 97, 127, 128, 129, 255, 256, 257];
    private static readonly int[] EdgeHeights = [1, 2, 3, 15, 16, 17, 31, 32, 33, 63, 64, 65];

    private static IEnumerable<string> PatternNames => Patterns.Named.Keys;

    [Test]
    public void SizesAroundTileEdges([Values(0.35, 0.6, 0.93)] double density)
    {
        foreach ((int width, int height) in EdgeWidths.SelectMany(_ => EdgeHeights, (width, height) => (width, height)))
        {
            using Mat mask = Patterns.Noise(width, height, density, seed: (width * 100) + height);
            AssertParity(mask);
        }
    }

    [Test]
    public void WidthsAroundSixtyFourWords([Values(4095, 4096, 4097, 8192, 8257)] int width, [Values(1, 300)] int grain)
    {
        using Mat mask = Patterns.Noise(width, 7, 0.55, grain);
        AssertParity(mask);
    }

    [Test]
    public void Pattern([ValueSource(nameof(PatternNames))] string name)
    {
        foreach ((int width, int height) in new[] { (64, 64), (259, 131), (640, 480) })
        {
            using Mat mask = Patterns.Named[name](width, height), inverse = ~mask;
            AssertParity(mask);
            AssertParity(inverse);
        }
    }

    [Test]
    public void BarcodesWithStretchesOfRepeatedRows()
    {
        Gen.Select(Gen.Int[16, 1700], Gen.Int[1, 60], Gen.Int[1, 14], Gen.Int[0, 5], Gen.Int[0, 1 << 30])
            .Seeded(60, sample =>
        {
            (int width, int height, int repeats, int blemishes, int seed) = sample;
            using Mat rows = Patterns.Noise(width, (height / repeats) + 1, 0.5, seed: seed);
            using Mat mask =
                Patterns.Where(width, height, (x, y) => y % 23 != 22 && rows.At<byte>(y / repeats, x) != 0);
            var random = new Random(seed);
            for (int i = 0; i < blemishes; i++)
            {
                mask.At<byte>(random.Next(height), i == 0 ? width - 1 : random.Next(width)) ^= 255;
            }

            AssertParity(mask);
        });
    }

    [Test]
    public void NarrowAndTall([Range(2, 16)] int width)
    {
        using Mat mask = Patterns.Noise(width, 701, 0.55, seed: width), view = mask.ColRange(1, width);
        AssertParity(mask);
        AssertParity(view);
        AssertParity(mask, Orders[1], MatType.CV_16U);
    }

    [Test]
    [Category("FullSize")]
    public void FullHdNoise([Values(0.1, 0.41, 0.59, 0.9)] double density)
    {
        using Mat mask = Patterns.Noise(1920, 1080, density);
        AssertParity(mask);
    }

    [Test]
    [Category("FullSize")]
    public void SingleRowAndColumn([Values] bool isColumn)
    {
        using Mat mask = isColumn ? Patterns.Noise(1, 300_000, 0.9) : Patterns.Noise(300_000, 1, 0.9);
        AssertParity(mask);
    }

    /// <summary>Each picture of 3x3 pixels, laid in each way across the corner of a tile.</summary>
    [Test]
    public void EveryNeighbourhoodOfATileCorner([Values(1, 2)] int columnsBefore, [Values(1, 2)] int rowsBefore)
    {
        const int Across = 16;
        using var mask = new Mat((512 / Across * 32) + 2, (Across * 128) + 2, MatType.CV_8UC1, Scalar.All(0));
        for (int i = 0; i < 512 * 9; i++)
        {
            (int picture, int bit) = Math.DivRem(i, 9);
            mask.Set(
                (((picture / Across) + 1) * 32) - rowsBefore + (bit / 3),
                (((picture % Across) + 1) * 128) - columnsBefore + (bit % 3),
                (byte)((picture >> bit) & 1));
        }

        AssertParity(mask);
    }

    [Test]
    public void RandomViewsOfRandomImages()
    {
        Gen.Select(
            Gen.Int[1, 400], Gen.Int[1, 150], Gen.Int[0, 9], Gen.Int[0, 3], Gen.Double[0, 1],
            Gen.OneOf(1, 1, 2, 3, 7, 40),
            Gen.Int[0, 1 << 30], Gen.Bool).Seeded(300, sample =>
        {
            (int width, int height, int left, int top, double density, int grain, int seed, bool isNarrow) = sample;
            using Mat whole = Patterns.Noise(width + left + 3, height + top + 1, density, grain, seed),
                view = whole[new Rect(left, top, width, height)];
            AssertParity(view, Orders[seed % 3], isNarrow ? MatType.CV_16U : null);
        });
    }

    [Test]
    public void LabelsAloneAreTheSame()
    {
        using Mat mask = Patterns.Noise(333, 222, 0.45), labels = new();
        foreach (LabelOptions order in Orders)
        {
            using Answer expected = Oracle.OpenCv(mask, order);
            Assert.That(LabelInto(mask, labels, null, null, order), Is.EqualTo(expected.Count));
            Oracle.AssertSame(expected.Labels, labels);
        }
    }

    [Test]
    public void ThreadCountChangesNothing([Values(1, 2, 8, 16)] int threads)
    {
        int before = Cv2.GetNumThreads();
        Cv2.SetNumThreads(threads);
        try
        {
            for (int height = 1; height <= 120; height++)
            {
                using Mat mask = Patterns.Noise(1 + (height % 9), height, 0.6, seed: height);
                AssertParity(mask, Orders[height % 3]);
            }

            using Mat large = Patterns.Noise(1500, 1100, 0.55, grain: 3);
            AssertParity(large, Orders[1]);
        }
        finally
        {
            Cv2.SetNumThreads(before);
        }
    }
}
