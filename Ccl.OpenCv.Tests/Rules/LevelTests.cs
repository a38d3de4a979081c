using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>Otsu's level and local means.</summary>
public sealed class LevelTests : RunnerFixture
{
    [Test]
    public void OtsusLevelIsOpenCvsOnFewValuesAndTies([Values(1, 257)] int scale)
    {
        Assume.That(scale != 1 || Cv2.GetBuildInformation().Contains("Intel IPP:"), "Ties in bytes are those of IPP.");
        HashSet<double> levels = [];
        for (int seed = 0; seed < (scale == 1 ? 1500 : 150); seed++)
        {
            // Values at equal steps, in equal numbers, give several levels the same variance.
            using var random = new RandomRules(seed);
            int count = random.Pick(1, 2, 3, 3, 4, 5, 7), step = random.Random.Next(1, 256 / count);
            int first = random.Random.Next(256 - (step * (count - 1))), each = random.Pick(1, 2, 3, 10, 64);
            int[] values = [.. Enumerable.Range(0, (count * each) + random.Pick(0, 0, 0, 1))
                .Select(i => (first + (i % count * step)) * scale)];
            Mat image = random.Own(Mat.FromArray(values));
            image.ConvertTo(image, scale == 1 ? MatType.CV_8U : MatType.CV_16U);
            levels.Add(AssertOtsu(image));
        }

        Assert.That(levels, Has.Count.AtLeast(50).And.Contain(0.0));
    }

    /// <summary>
    /// OpenCV's own code, which it runs where it has no IPP, takes the other level of each of these ties.
    /// </summary>
    [TestCase(101, 20, 121)]
    [TestCase(67, 75, 67)]
    public void ATieInBytesIsBrokenAsOnX64(int first, int step, int level)
    {
        using Mat image = Mat.FromArray((byte)first, (byte)(first + step), (byte)(first + (2 * step)));

        AssertParity(Recipe.Above(level) with { Rule = PixelRule.AboveOtsu }, image, otsuLevel: level);
    }

    [Test]
    public void OtsusLevelIsOpenCvsOnPhotographs([Values("astronaut", "camera", "text")] string name)
    {
        using Mat photo = Cv2.ImRead(TestData.FindOrDraw($"photos/{name}.png"), ImreadModes.Grayscale);
        using Mat large = photo.Resize(new Size(901, 700)), part = large[new Rect(3, 2, 811, 690)], deep = new();
        large.Rectangle(new Rect(0, 0, 500, 100), Scalar.All(255), thickness: -1);
        photo.ConvertTo(deep, MatType.CV_16U, 200);
        using Mat deepLarge = deep.Resize(new Size(640, 300));
        deepLarge.Rectangle(new Rect(0, 0, 640, 9), Scalar.All(3), thickness: -1);

        Assert.That((Mat[])[large, part, deepLarge], Has.All.Matches<Mat>(image => AssertOtsu(image) > 50));
    }

    [Test]
    public void OtsusLevelIsOpenCvsOnNoiseAndALonePixel()
    {
        using var noise = new Mat(600, 700, MatType.CV_8UC1);
        new Random(1).NextBytes(noise.AsSpan<byte>());
        using var flat = new Mat(3000, 3000, MatType.CV_8UC1, Scalar.All(90));
        flat.Set<byte>(5, 5, 200);

        Assert.That(AssertOtsu(noise), Is.InRange(120, 135));
        AssertOtsu(flat);
    }

    [Test]
    public void ABlockLargerThanTheImageRepeatsItsEdges()
    {
        using Mat image =
            Mat.FromArray(new byte[,] { { 10, 20, 30, 40, 50 }, { 10, 90, 30, 40, 50 }, { 10, 20, 30, 40, 50 } });
        using var mask = new Mat();

        PixelRule.AboveLocalMean(51, 0).Apply(image, mask);

        Assert.That(
            string.Concat(mask.AsSpan<byte>().ToArray().Select(pixel => pixel / 255)), Is.EqualTo("000110101100011"));
    }

    [Test]
    public void LocalMeansAreOpenCvs([Values(3, 5, 7, 9, 11, 13, 15, 17, 31, 63, 101, 149)] int block)
    {
        int mixed = 0;
        foreach (double c in (double[])[0, 0.5, -0.5, 1, -3.7, 10, 254.5, -254.5, 255, -255, 256, -256, 1000, -1e6])
        {
            using var random = new RandomRules(block + (int)(2 * c));
            Mat image = random.Image(random.Width(), random.Pick(1, 2, 40, 170), MatType.CV_8UC1, 1);
            mixed += AssertParity(Recipe.AboveLocalMean(block, c), image) ? 1 : 0;
            mixed += AssertParity(Recipe.AtMostLocalMean(block, c), image) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(10));
    }

    [Test]
    public void AFlatImageIsItsOwnMean([Values(0, 77, 255)] int value, [Values(-1, -0.5, 0, 0.5, 1)] double c)
    {
        using var flat = new Mat(20, 70, MatType.CV_8UC1, Scalar.All(value));

        Assert.That(AssertParity(Recipe.AboveLocalMean(9, c), flat), Is.False);
        Assert.That(AssertParity(Recipe.AtMostLocalMean(9, c), flat), Is.False);
    }

    /// <summary>Here OpenCV's own mean is a little off, and then overflows.</summary>
    [Test]
    public void TheMeanOfAHugeBlockIsExact([Values(181, 183, 201, 2049, 2889, 2895, 2897, 5001, 999_999)] int block)
    {
        using var random = new RandomRules(block);
        foreach (int c in (int[])[0, 1, -200])
        {
            Mat image = random.Image(random.Pick(1, 70, 130, 131), 9, MatType.CV_8UC1, 1);
            AssertParity(
                new(PixelRule.AboveLocalMean(block, c), (_, _, mask) => AboveExactMean(image, block, c, mask)), image);
        }
    }

    [Test]
    public void ConvertedRowsNeedNotFitTheRing()
    {
        using var random = new RandomRules(1);
        Mat image = random.Image(3700, 160, MatType.CV_8UC1, 3);

        Assert.That(AssertParity(Recipe.AboveLocalMean(145, 2).AfterCvtColor(ColorConversionCodes.BGR2GRAY), image));
    }

    private static void AboveExactMean(Mat image, int block, int c, Mat mask)
    {
        using Mat copy = image.Clone();
        byte[] pixels = copy.AsSpan<byte>().ToArray();
        int width = image.Cols, height = image.Rows;
        mask.Create(height, width, MatType.CV_8UC1);
        for (int i = 0; i < pixels.Length; i++)
        {
            long sum = 0;
            for (int j = 0; j < pixels.Length; j++)
            {
                sum += pixels[j] * Times(i % width, j % width, width) * Times(i / width, j / width, height);
            }

            mask.AsSpan<byte>()[i] = pixels[i] > Math.Round(sum / ((decimal)block * block)) - c
                ? byte.MaxValue
                : byte.MinValue;
        }

        // How many of the places within the block round one place are clamped to another.
        long Times(int centre, int other, int length) => Math.Max(0, 1L
            + Math.Min(centre + (block / 2), other == length - 1 ? int.MaxValue : other)
            - Math.Max(centre - (block / 2), other == 0 ? int.MinValue : other));
    }

    private double AssertOtsu(Mat image)
    {
        using Mat copy = image.Clone();
        double level = Cv2.Threshold(copy, copy, 0, 255, ThresholdTypes.Otsu);
        AssertParity(Recipe.AboveOtsu, image, otsuLevel: level);
        return level;
    }
}
