using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>One picture gives the same components however its file stores it.</summary>
internal sealed class FileFormTests : CliTest
{
    [Test]
    public void AMaskInEveryForm()
    {
        using Mat mask = Samples.Shapes();
        File.WriteAllBytes(At("palette.png"), FileForms.PalettePng(mask));
        File.WriteAllBytes(At("sideways.JPG"), FileForms.SidewaysJpeg(mask));
        Save("1-bit.png", mask, (int)ImwriteFlags.PngBilevel, 1);
        SaveShapes("zero-and-one.png", MatType.CV_8UC1, Scalar.All(1));
        SaveShapes("zero-and-one-16.png", MatType.CV_16UC1, Scalar.All(1));
        SaveShapes("12-bit.png", MatType.CV_16UC1, Scalar.All(4095), paper: Scalar.All(100));
        SaveShapes("float.tif", MatType.CV_32FC1, Scalar.All(1));
        SaveShapes("red.bmp", MatType.CV_8UC3, Scalar.DarkRed);
        SaveShapes("white-on-clear.png", MatType.CV_8UC4, Scalar.All(255), paper: new Scalar(255, 255, 255, 0));
        SaveShapes("black-on-clear.png", MatType.CV_8UC4, new Scalar(0, 0, 0, 255));
        SaveShapes("black-on-clear-16.png", MatType.CV_16UC4, new Scalar(0, 0, 0, 50000));

        Assert.That(LabelEveryFile(), Has.All.EqualTo(Samples.ShapeRows));
    }

    [TestCase]
    [TestCase("--threshold", "120", "--invert")]
    public void ANoisyPictureInEveryLosslessForm(params string[] options)
    {
        using Mat colour = new(60, 80, MatType.CV_8UC3), deep = new();
        colour.Randu(Scalar.All(0), Scalar.All(256));
        colour.ConvertTo(deep, MatType.CV_16U, 257);
        using Mat grey = colour.CvtColor(ColorConversionCodes.BGR2GRAY), deepGrey = new();
        using Mat opaque = colour.CvtColor(ColorConversionCodes.BGR2BGRA), deepOpaque = deep.CvtColor(
            ColorConversionCodes.BGR2BGRA);
        grey.ConvertTo(deepGrey, MatType.CV_16U, 257);
        foreach ((int index, Mat form) in new[] { colour, grey, opaque, deep, deepGrey, deepOpaque }.Index())
        {
            Save($"{index}.png", form);
            Save($"{index}.TIFF", form);
        }

        Save("colour.BMP", colour);
        File.WriteAllBytes(At("palette.png"), FileForms.PalettePng(grey));

        string[][] found = LabelEveryFile(["--connectivity", "4", .. options]);

        Assert.That(found[0], Has.Length.GreaterThan(100));
        Assert.That(found, Has.All.EqualTo(found[0]));
    }

    [Test]
    public void TransparentPixelsStayBackgroundWhenInverted()
    {
        using Mat page = Samples.Shapes(MatType.CV_8UC4, ink: new Scalar(0, 0, 0, 255), paper: Scalar.All(255));
        page.Rectangle(new Rect(32, 0, 8, 24), Scalar.All(0), Cv2.FILLED);

        Run("label", Save("page.png", page), "--invert", "--csv", "out.csv").ShouldSucceed();

        Assert.That(File.ReadAllLines(At("out.csv"))[1..], Is.EqualTo(Samples.ShapeRows));
    }

    private void SaveShapes(string name, MatType type, Scalar ink, Scalar paper = default)
    {
        using Mat shapes = Samples.Shapes(type, ink, paper);
        Save(name, shapes);
    }

    private string[][] LabelEveryFile(params string[] options)
    {
        string[] files = Directory.GetFiles(Folder);
        Run(["label", .. files, "--csv", "out.csv", .. options]).ShouldSucceed();
        ILookup<string, string> rows = ReadCsv("out.csv").ToLookup(row => row[0], row => string.Join(',', row[1..]));
        return [.. files.Select(file => rows[file].ToArray())];
    }
}
