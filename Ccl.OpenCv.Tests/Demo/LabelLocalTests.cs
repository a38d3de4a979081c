using Ccl.Files.Pictures;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class LabelLocalTests : CliTest
{
    private static readonly IEnumerable<int> Bars = Enumerable.Repeat(20, 60);

    [TestCase("--local --invert", 31, ThresholdTypes.BinaryInv, 10)]
    [TestCase("--local", 31, ThresholdTypes.Binary, -10)]
    [TestCase("--local 5 --offset 2.5 --invert", 5, ThresholdTypes.BinaryInv, 2.5)]
    [TestCase("--local 101 --offset -7", 101, ThresholdTypes.Binary, 7)]
    public void InEightBitsItIsOpenCvs(string options, int block, ThresholdTypes type, double c)
    {
        using Mat noise = new(70, 90, MatType.CV_8UC1), expected = new();
        new RNG(4).Fill(noise, DistributionType.Uniform, 0, 256);
        Cv2.AdaptiveThreshold(noise, expected, 255, AdaptiveThresholdTypes.MeanC, type, block, c);

        Tabulate(Save("noise.png", noise), $"{options} --mask mask.png");

        using Mat saved = Load("mask.png", ImreadModes.Unchanged);
        Assert.That(Cv2.Norm(saved, expected, NormTypes.INF), Is.Zero);
    }

    [TestCase(MatType.CV_8U, 1, 0, "--invert")]
    [TestCase(MatType.CV_8U, -1, 255, "")]
    [TestCase(MatType.CV_16U, 257, 0, "--invert --offset 2570")]
    [TestCase(MatType.CV_16U, 3, 100, "--invert")]
    [TestCase(MatType.CV_16S, -8, 0, "--offset 80")]
    [TestCase(MatType.CV_32F, 0.001, 0, "--invert")]
    [TestCase(MatType.CV_64F, -1, 1e9, "")]
    public void UnevenLightIsSeenThroughAtAnyDepth(int depth, double scale, double shift, string options)
    {
        using Mat page = Samples.UnevenPage(), stored = page.Converted(MatType.CV_64F);
        stored.ConvertTo(stored, MatType.CV_64F, scale, shift);
        stored.ConvertTo(stored, depth);

        CliRun run = Tabulate(Save("page.tif", stored), $"--local {options}");

        Assert.That(run.Numbers("area"), Is.EqualTo(Bars));
        Assert.That(run.Warnings, Is.Empty);
    }

    [Test]
    public void PixelsWithNoDataSwayNoMean()
    {
        using Mat field = new(40, 60, MatType.CV_32FC1, Scalar.All(100));
        field.Rectangle(new Rect(0, 0, 20, 40), Scalar.All(double.NaN), Cv2.FILLED);
        field.Rectangle(new Rect(21, 10, 2, 3), Scalar.All(120), Cv2.FILLED);

        Assert.That(Tabulate(Save("field.tif", field), "--local --offset 5").Column("area"), Is.EqualTo("6"));
    }

    [TestCase(MatType.CV_8U)]
    [TestCase(MatType.CV_16U)]
    public void EachSliceHasItsOwnMeans(int depth)
    {
        int[] grounds = [20, 200, 90];
        foreach ((int index, int ground) in grounds.Index())
        {
            using var slice = new Mat(9, 9, MatType.MakeType(depth, 1), Scalar.All(ground));
            slice.Rectangle(new Rect(3, 3, 2, 2), Scalar.All(ground + 40), Cv2.FILLED);
            Save($"z{index}.png", slice);
        }

        Assert.That(Tabulate(".", "--3d --local 7").Column("volume"), Is.EqualTo("12"));
    }

    [TestCase("", "--invert, and under uneven light --local")]
    [TestCase("--invert", "add --local")]
    [TestCase("--local", "use label --invert.")]
    [TestCase("--local --invert --offset 250", "Lower --offset")]
    public void APageThatIsMisreadGetsAHint(string options, string hint)
    {
        using Mat page = Samples.UnevenPage();

        Assert.That(Tabulate(Save("page.png", page), options).Warnings, Has.One.Contains(hint));
    }
}
