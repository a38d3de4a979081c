using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>
/// Each calibrated file holds a box of 6x3 pixels at (1, 2): two slices deep in a stack, with a hole in a map.
/// </summary>
internal sealed class RealUnitTests : CliTest
{
    [TestCase("imagej.tif", "", "um", 0.325, 0.65, 18)]
    [TestCase("sizes.ome.tif", "", "um", 0.325, 0.65, 18)]
    [TestCase("utm.tif", "", "m", 2, 3, 17)]
    [TestCase("feet.tif", "", "US survey ft", 1, 1, 17)]
    [TestCase("imagej.tif", "--pixel-size 4nm", "nm", 4, 4, 18)]
    [TestCase("printed.tif", "--pixel-size 1e-1x.2µm", "um", 0.1, 0.2, 18)]
    [TestCase("printed.tif", "--pixel-size 2", "unit", 2, 2, 18)]
    public void APictureIsMeasured(string file, string options, string unit, double width, double height, int pixels)
    {
        CliRun run = Measure(file, options);

        Assert.That(run.Column("unit"), Is.EqualTo(unit));
        Assert.That(
            run.Numbers("area physical_width physical_height physical_area"),
            Is.EqualTo([pixels, 6 * width, 3 * height, pixels * width * height]).Within(1e-12));
    }

    [TestCase("imagej.tif", "", 0.325, 0.65, 2)]
    [TestCase("sizes.ome.tif", "", 0.325, 0.65, 2)]
    [TestCase("imagej.tif", "--pixel-size 100x200nm", 100, 200, 2000)]
    [TestCase("imagej-no-spacing.tif", "--pixel-size 1x2x3mm", 1, 2, 3)]
    public void AVolumeIsMeasured(string file, string options, double width, double height, double depth)
    {
        CliRun run = Measure(file, $"--3d {options}");

        double volume = 36 * width * height * depth;
        Assert.That(run.Warnings, Is.Empty);
        Assert.That(
            run.Numbers(
                "physical_depth physical_volume physical_diameter physical_centroid_x physical_centroid_y "
                    + "physical_centroid_z"),
            Is.EqualTo([2 * depth, volume, Math.Cbrt(6 * volume / Math.PI), 3.5 * width, 3 * height, depth / 2])
                .Within(1e-9).Percent);
    }

    [Test]
    public void ASpacingThatImageJAssumesIsPointedOut() =>
        Assert.That(Measure("imagej-no-spacing.tif", "--3d").Warnings, Has.One.Contains("takes for 1 um"));

    [Test]
    public void UnequalSidesTurnTheEllipseAndStretchTheOutline()
    {
        CliRun run = Tabulate(Sample("Calibrated/printed.tif"), "--measure physical,shape,outline --pixel-size 1x6mm");

        // Through the pixels' centres, the outline is 5 by 12.
        Assert.That(
            run.Numbers("orientation physical_orientation physical_major_axis physical_minor_axis"),
            Is.EqualTo([0, 90, 24 * Math.Sqrt(8 / 12.0), 4 * Math.Sqrt(35 / 12.0)]).Within(1e-9));
        Assert.That(
            run.Numbers(
                "physical_perimeter physical_outline_area physical_convex_area physical_circularity "
                    + "physical_max_feret physical_min_feret"),
            Is.EqualTo([34, 60, 60, 4 * Math.PI * 60 / (34 * 34), 13, 5]).Within(1e-9));
    }

    [TestCase("1mm")]
    [TestCase("1x1.0000000001mm")]
    public void APixelOfOneUnitGivesTheMeasuresInPixels(string size)
    {
        using Mat noise = new(60, 80, MatType.CV_8UC1);
        new RNG(5).Fill(noise, DistributionType.Uniform, 0, 256);
        string options = "--threshold 170 --measure shape,outline";

        CliRun plain = Tabulate(Save("noise.png", noise), options), real = Tabulate(
            "noise.png", $"{options},physical --pixel-size {size}");

        Assert.That(
            real.Lines.Zip(plain.Lines, (one, other) => one.StartsWith(other, StringComparison.Ordinal)), Has.All.True);

        // OpenCV measures each edge in single precision. An angle of 90 may come back as -90.
        IEnumerable<string> shared = plain.Rows[0].Keys.Where(name => real.Rows[0].ContainsKey($"physical_{name}"));
        foreach (string name in shared.Except(["orientation"]))
        {
            Assert.That(real.Numbers($"physical_{name}"), Is.EqualTo(plain.Numbers(name)).Within(1e-5), name);
        }
    }

    [TestCase("imagej.tif", "--3d", "")]
    [TestCase("sizes.ome.tif", "--3d", "")]
    [TestCase("sizes.ome.tif", "", "")]
    [TestCase("utm.tif", "", "")]
    [TestCase("printed.tif", "", "--pixel-size 0.1234x250angstrom")]
    public void SavedLabelsAndMasksKeepTheCalibration(string file, string mode, string size)
    {
        CliRun first = Measure(file, $"{mode} {size} --labels labels.tif --mask mask.tif");

        Assert.That(Tabulate("labels.tif", $"{mode} --measure physical").Output, Is.EqualTo(first.Output));
        Assert.That(Tabulate("mask.tif", $"{mode} --measure physical").Output, Is.EqualTo(first.Output));
    }

    [Test]
    public void APngCannotKeepIt() =>
        Assert.That(Measure("utm.tif", "--mask mask.png").Warnings, Has.One.Contains("save a .tif"));

    [TestCase("printed.tif", "it has no calibration")]
    [TestCase("degrees.tif", "degrees")]
    [TestCase("utm.tif --3d", "distance between its slices")]
    [TestCase("printed.tif --pixel-size 0,5um", "takes a size such as")]
    [TestCase("printed.tif --pixel-size 0um", "takes a size such as")]
    [TestCase("printed.tif --pixel-size 1x2x3x4um", "takes a size such as")]
    [TestCase("printed.tif --pixel-size 2x", "takes a size such as")]
    public void NoSizeIsGuessed(string arguments, string cause)
    {
        string[] words = arguments.Split(' ');

        Run(["label", Sample($"Calibrated/{words[0]}"), .. words[1..], "--measure", "physical", "--csv", "out.csv"])
            .ShouldFailWith(cause);
    }

    private CliRun Measure(string file, string options) =>
        Tabulate(Sample($"Calibrated/{file}"), $"--measure physical {options}");
}
