using System.Text.RegularExpressions;
using Ccl.OpenCv.Tests.Demo.Support;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>How pixels are chosen: levels, bands and equal values, and the doubts that are voiced.</summary>
internal sealed class LabelLevelTests : CliTest
{
    [TestCase(MatType.CV_16U, 1000, 2000, 3000, "--level 2000", "3")]
    [TestCase(MatType.CV_16U, 1000, 2000, 3000, "--level 1999.5", "2 3")]
    [TestCase(MatType.CV_16U, 1000, 2000, 3000, "--threshold 7", "2 3")]
    [TestCase(MatType.CV_16U, 257, 514, 771, "--level 513", "2 3")]
    [TestCase(MatType.CV_16S, 100, 200, 300, "--level -5 --band 1", "27")]
    [TestCase(MatType.CV_32F, 0.25, 0.5, 0.75, "--level 0.5", "3")]
    [TestCase(MatType.CV_32F, 0.25, 0.5, 0.75, "--threshold 128", "2 3")]
    [TestCase(MatType.CV_64F, 1, 1 + 1e-12, 2, "--level 1", "2 3")]
    public void ALevelIsInTheFilesOwnUnits(
        int depth, double one, double two, double three, string options, string areas)
    {
        using Mat bars = Bars(depth, one, two, three);

        Assert.That(Tabulate(Save("bars.tif", bars), options).Column("area"), Is.EqualTo(areas));
    }

    [Test]
    public void WhereWhiteIsZeroTheLevelIsStillAStoredValue() =>
        Assert.That(Tabulate(Sample("Shapes/tifffile-min-is-white-int32.tif"), "--level 69999")
            .Column("area"), Is.EqualTo("60 32 1"));

    [TestCase(MatType.CV_16U, 100, 4000)]
    [TestCase(MatType.CV_32S, -1e9, 1e9)]
    [TestCase(MatType.CV_32F, 1000, 1000.5)]
    [TestCase(MatType.CV_64F, 0, 1e-40)]
    public void OtsusLevelCanBeGivenBack(int depth, double least, double most)
    {
        using var noise = new Mat(60, 80, MatType.MakeType(depth, 1));
        new RNG(7).Fill(noise, DistributionType.Uniform, least, most);
        Save("noise.tif", noise);

        CliRun automatic = Tabulate("noise.tif", "--connectivity 4");
        string level = Regex.Match(automatic.Error, "Otsu level ([^,]+),").Groups[1].Value;

        Assert.That(double.Parse(level, System.Globalization.CultureInfo.InvariantCulture),
            Is.EqualTo((least + most) / 2).Within((most - least) / 20));
        Assert.That(automatic.Warnings, Is.Empty);
        Assert.That(Tabulate("noise.tif", $"--connectivity 4 --level {level}").Output, Is.EqualTo(automatic.Output));
    }

    [Test]
    public void MissingPixelsDoNotMoveOtsusLevel()
    {
        using Mat noise = new(60, 80, MatType.CV_32FC1), padded = new();
        new RNG(7).Fill(noise, DistributionType.Uniform, 5, 6);
        Cv2.CopyMakeBorder(noise, padded, 0, 200, 0, 0, BorderTypes.Constant, Scalar.All(double.NaN));
        padded.Set(100, 0, float.NegativeInfinity);

        Assert.That(Tabulate(Save("padded.tif", padded)).Output, Is.EqualTo(Tabulate(Save("noise.tif", noise)).Output));
    }

    [Test]
    public void NoDataStaysBackgroundWhenInverted() =>
        Assert.That(
            Tabulate(Sample("Shapes/tifffile-no-data-rounded.tif"), "--invert").Column("area"), Is.EqualTo("847"));

    [Test]
    public void ALevelThatMissesEveryValueIsPointedOut() =>
        Assert.That(
            Tabulate(Sample("Awkward/float16.tif"), "--level 128").Warnings, Has.One.Contains("run from 0 to 1"));

    [TestCase("Values/colour.png", "--band 2 --threshold 0", "32 1")]
    [TestCase("Values/colour-16.tif", "--band 1 --threshold 0", "60 1")]
    [TestCase("Stacks/ome.tif", "--band 2", "2")]
    public void ABandIsReadAlone(string file, string options, string areas) =>
        Assert.That(Tabulate(Sample(file), options).Column("area"), Is.EqualTo(areas));

    [TestCase("Values/int64.tif", "-1", "0 -9223372036854775808 9007199254740993")]
    [TestCase("Values/colour.png", "#ff8002", "#000000 #010000 #000100")]
    [TestCase("Values/palette.png", "none", "0 3 1 2")]
    [TestCase("Shapes/gdal-no-data-bright.tif", "none", "5 5 5")]
    public void AnyValueCanBeTheBackground(string file, string background, string values) =>
        Assert.That(Tabulate(Sample(file), $"--values --background {background}").Column("value"), Is.EqualTo(values));

    [Test]
    public void DarkObjectsOnWhiteGetAHint()
    {
        using Mat page = Samples.Shapes(ink: Scalar.All(0), paper: Scalar.All(255));
        Save("page.png", page);

        Assert.That(Tabulate("page.png").Warnings, Has.One.Contains("--invert"));
        Assert.That(Tabulate("page.png", "--values").Warnings, Has.One.Contains("--background \"255\""));
    }

    [Test]
    public void ClassesThatRoundToOneGreyGetAWarning()
    {
        using Mat classes = Samples.Shapes(MatType.CV_8UC3, Scalar.FromRgb(1, 0, 0));
        classes.Set(20, 5, new Vec3b(0, 0, 2));

        Assert.That(Tabulate(Save("classes.png", classes)).Warnings, Has.One.Contains("--values"));
    }

    [Test]
    public void APhotoIsNotTakenForLabels()
    {
        string photos = TestData.FindOrDraw("photos"), photo = TestData.FindOrDraw("photos/camera.png");

        Assert.That(Run("label", photos).Warnings, Has.None.Contains("--values"));
        Assert.That(Run("label", photo, "--values").Warnings, Has.One.Contains("as in a photo"));
    }

    [Test]
    public void InstancesAgreeWithAFloodFill()
    {
        string path = TestData.FindOrDraw("masks/nuclei-1-instances.png");
        using Mat instances =
            Cv2.ImRead(path, ImreadModes.Unchanged), rest = new(), expected = Mat.Zeros(
                instances.Size(), MatType.CV_16UC1);
        instances.ConvertTo(rest, MatType.CV_32F);
        List<int> values = [];
        for (int y = 0, height = rest.Rows, width = rest.Cols; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                if (rest.At<float>(y, x) > 0)
                {
                    values.Add(instances.At<ushort>(y, x));
                    Cv2.FloodFill(
                        rest, new Point(x, y), Scalar.All(-values.Count), out _, Scalar.All(0), Scalar.All(0),
                        FloodFillFlags.Link8);
                }
            }
        }

        rest.ConvertTo(expected, MatType.CV_16U, -1);

        CliRun run = Tabulate(path, "--values --labels labels.png");

        using Mat saved = Load("labels.png", ImreadModes.Unchanged);
        Assert.That(run.Column("value"), Is.EqualTo(string.Join(' ', values)));
        Assert.That(Cv2.Norm(saved, expected, NormTypes.INF), Is.Zero);
        Assert.That(Tabulate(path).Warnings, Has.One.Contains("--values"));
    }

    /// <summary>On 9x3 of zeros, upright bars of 1, 2 and 3 pixels.</summary>
    private static Mat Bars(int depth, params double[] values)
    {
        var image = new Mat(3, 9, MatType.MakeType(depth, 1), Scalar.All(0));
        foreach ((int index, double value) in values.Index())
        {
            image.Rectangle(new Rect(3 * index, 0, 1, index + 1), Scalar.All(value), Cv2.FILLED);
        }

        return image;
    }
}
