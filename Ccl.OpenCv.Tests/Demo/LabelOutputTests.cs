using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Saved labels and masks, folders, and what a failure leaves behind.</summary>
internal sealed class LabelOutputTests : CliTest
{
    [TestCase("labels.png", 20)]
    [TestCase("labels.tif", 20)]
    [TestCase("labels.TIFF", 600)]
    public void LabelsReadBackEqual(string name, int side)
    {
        using Mat dots = Dots(side), expected = new();
        Cv2.ConnectedComponents(dots, expected);

        Run("label", Save("dots.png", dots), "--labels", name).ShouldSucceed();

        using Mat saved = Load(name, ImreadModes.Unchanged);
        Assert.That(saved.ElemSize(), Is.EqualTo(side == 600 ? 4 : 2));
        saved.ConvertTo(saved, MatType.CV_32S);
        Assert.That(Cv2.Norm(saved, expected, NormTypes.INF), Is.Zero);
    }

    [Test]
    public void TooManyLabelsForAPngLeaveEveryEarlierFileWhole()
    {
        using Mat dots = Dots(600);
        string[] earlier = ["labels.png", "drawn.png", "mask.png", "out.csv"];
        Array.ForEach(earlier, name => File.WriteAllText(At(name), "Earlier."));

        Run("label", Save("dots.png", dots), "--labels", earlier[0], "--output", earlier[1], "--mask", earlier[2],
            "--csv", earlier[3])
            .ShouldFailWith("there are 90000; use .tif");

        Assert.That(earlier.Select(name => File.ReadAllText(At(name))), Has.All.EqualTo("Earlier."));
        Assert.That(Directory.GetFiles(Folder), Has.Length.EqualTo(5));
    }

    [Test]
    public void TheMaskHoldsOnlyWhatWasKept()
    {
        using Mat shapes = Samples.Shapes();
        Save("shapes.png", shapes);
        shapes.Set<byte>(20, 5, 0);

        Run("label", "shapes.png", "--min-area", "2", "--mask", "mask.tif").ShouldSucceed();

        using Mat saved = Load("mask.tif", ImreadModes.Unchanged);
        Assert.That(Cv2.Norm(saved, shapes, NormTypes.INF), Is.Zero);
    }

    [Test]
    public void LabelsKeepTheirPlaceOnTheEarth()
    {
        Run("label", Sample("Shapes/gdal-cog.tif"), "--labels", "labels.tif").ShouldSucceed();

        byte[] saved = File.ReadAllBytes(At("labels.tif"));
        byte[] tiePoint = [.. new double[] { 0, 0, 0, 500_000, 4_000_240, 0 }.SelectMany(BitConverter.GetBytes)];
        Assert.That(saved.AsSpan().IndexOf(tiePoint), Is.Positive);
        Assert.That(saved.AsSpan().IndexOf("UTM zone 33N"u8), Is.Positive);
    }

    [Test]
    public void AFolderGivesItsPicturesInNaturalOrder()
    {
        using Mat dot = Dots(2);
        Directory.CreateDirectory(At("in/deeper"));
        Array.ForEach(["b10.png", "B9.tif", "a.bmp", "._a.bmp", "deeper/c.png"], name => Save($"in/{name}", dot));
        File.WriteAllText(At("in/notes.txt"), "Not a picture.");

        CliRun run = Tabulate("in", "--mask mask.png");

        Assert.That(run.Rows.Select(row => Path.GetFileName(row["file"])), Is.EqualTo(["a.bmp", "B9.tif", "b10.png"]));
        Assert.That(At("mask-B9.png"), Does.Exist);
    }

    [Test]
    public void StandardOutputGetsTheTableAlone()
    {
        using Mat shapes = Samples.Shapes();

        CliRun run = Tabulate(Save("shapes.png", shapes), "--output out.png");

        Assert.That(run.Lines[1..], Is.EqualTo(Samples.ShapeRows));
        Assert.That(run.Error, Does.Contain("3 components").And.Contain("Wrote out.png"));
    }

    [Test]
    [Platform("Linux")]
    public void AnOutputThatIsALinkStaysOne()
    {
        using Mat shapes = Samples.Shapes();
        File.WriteAllText(At("real.csv"), "Earlier.");
        File.CreateSymbolicLink(At("link.csv"), "real.csv");

        Run("label", Save("shapes.png", shapes), "--csv", "link.csv").ShouldSucceed();

        Assert.That(ReadCsv("real.csv"), Has.Count.EqualTo(3));
    }

    [Test]
    public void HelpHasExamples() =>
        Assert.That(Run("label", "--help").ShouldSucceed().Output, Does.Contain("Examples:").And.Contain(
            "ccl label stack.tif --3d"));

    private static Mat Dots(int side)
    {
        using Mat cell = Mat.FromArray(new byte[,] { { 255, 0 }, { 0, 0 } });
        return cell.Repeat(side / 2, side / 2);
    }
}
