using System.Globalization;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Cleaning, selecting and measuring.</summary>
internal sealed class LabelCleanUpTests : CliTest
{
    /// <summary>A strip of 30 on the border, a square of 100 with a hole of 4, and a dot.</summary>
    [SetUp]
    public void SaveParts()
    {
        using var parts = new Mat(30, 40, MatType.CV_16UC1, Scalar.All(0));
        parts.Rectangle(new Rect(0, 0, 15, 2), Scalar.All(1000), Cv2.FILLED);
        parts.Rectangle(new Rect(20, 10, 10, 10), Scalar.All(1000), Cv2.FILLED);
        parts.Rectangle(new Rect(24, 14, 2, 2), Scalar.All(0), Cv2.FILLED);
        parts.Set<ushort>(25, 5, 1000);
        Save("parts.png", parts);
    }

    [TestCase("--fill-holes", "30 100 1")]
    [TestCase("--max-area 30", "30 1")]
    [TestCase("--exclude-border", "96 1")]
    [TestCase("--keep-largest 2", "30 96")]
    [TestCase("--keep-largest", "96")]
    [TestCase("--values --fill-holes --exclude-border --min-area 2", "100")]
    [TestCase("--backend fastest", "30 96 1")]
    public void OptionsChooseTheComponents(string options, string areas) =>
        Assert.That(Tabulate("parts.png", options).Column("area"), Is.EqualTo(areas));

    [TestCase(1, 0)]
    [TestCase(0, 2)]
    [TestCase(1, 3)]
    public void OpeningAndClosingAreOpenCvs(int open, int close)
    {
        using Mat expected = new(90, 130, MatType.CV_8UC1), labels = new();
        new RNG(3).Fill(expected, DistributionType.Uniform, 0, 256);
        Save("noise.png", expected);
        Cv2.Threshold(expected, expected, open > 0 ? 140 : 240, 255, ThresholdTypes.Binary);
        foreach ((MorphTypes step, int radius) in new[] { (MorphTypes.Open, open), (MorphTypes.Close, close) })
        {
            using Mat disc =
                Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size((2 * radius) + 1, (2 * radius) + 1));
            Cv2.MorphologyEx(expected, expected, step, disc);
        }

        CliRun run = Tabulate(
            "noise.png", $"--threshold {(open > 0 ? 140 : 240)} --open {open} --close {close} --mask mask.png");

        using Mat saved = Load("mask.png", ImreadModes.Unchanged);
        Assert.That(Cv2.Norm(saved, expected, NormTypes.INF), Is.Zero);
        Assert.That(
            run.Rows, Has.Count.EqualTo(Cv2.ConnectedComponents(expected, labels) - 1).And.Count.GreaterThan(10));
    }

    [Test]
    public void MeasuresFollowTheUsualColumns()
    {
        List<Dictionary<string, string>> rows = Tabulate("parts.png", "--measure intensity,outline,shape").Rows;
        double Cell(int row, string name) => double.Parse(rows[row][name], CultureInfo.InvariantCulture);

        Assert.That(string.Join(',', rows[0].Keys), Is.EqualTo(
            "label,left,top,width,height,area,centroid_x,centroid_y,orientation,major_axis,minor_axis,"
            + "perimeter,outline_area,convex_area,circularity,solidity,max_feret,min_feret,holes,"
            + "intensity_min,intensity_max,intensity_mean,intensity_stddev"));
        Assert.That(
            rows[0].Keys.Skip(8).Take(3).Select(name => Cell(0, name)),
            Is.EqualTo([0, 4 * Math.Sqrt(((15 * 15) - 1) / 12.0), 2]).Within(1e-9));
        Assert.That(
            rows[1].Keys.Skip(11).Select(name => Cell(1, name)),
            Is.EqualTo([36, 81, 81, Math.PI / 4, 1, 9 * Math.Sqrt(2), 9, 1, 1000, 1000, 1000, 0]).Within(1e-9));
    }

    [Test]
    public void IntensityIsInTheFilesOwnUnitsAndLeavesOutMissingPixels()
    {
        using Mat ring = Mat.FromArray(new double[,] { { -7, -7, -7 }, { -7, double.NaN, -3 }, { -3, -3, -3 } });

        Dictionary<string, string> row =
            Tabulate(Save("ring.tif", ring), "--level -8 --fill-holes --measure intensity").Rows.Single();

        Assert.That(row["area"], Is.EqualTo("9"));
        Assert.That(row.Values.TakeLast(4).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            Is.EqualTo([-7.0, -3, -5, 2]).Within(1e-12));
    }
}
