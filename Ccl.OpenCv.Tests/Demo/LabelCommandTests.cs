using Ccl.OpenCv.Tests.Demo.Support;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class LabelCommandTests : CliTest
{
    [SetUp]
    public void SaveShapes()
    {
        using Mat shapes = Samples.Shapes();
        Save("shapes.png", shapes);
    }

    [Test]
    public void WritesTheSameCsvInAnyLocale()
    {
        RunProcess(["label", "shapes.png", "--csv", "out.csv"], ("LC_ALL", "de_DE.UTF-8")).ShouldSucceed();

        Assert.That(File.ReadAllLines(At("out.csv")),
            Is.EqualTo(Samples.ShapeRows.Prepend("label,left,top,width,height,area,centroid_x,centroid_y")));
    }

    [Test]
    public void PrintsTheCountAndTheDeviceAndNoTime()
    {
        foreach (CclDevice device in CclDevice.All.DistinctBy(device => device.Backend))
        {
            string output = Run("label", "shapes.png", "--backend", device.Backend.ToString()).ShouldSucceed().Output;

            Assert.That(output, Does.Contain("3 components").And.Contain(device.ToString()));
            Assert.That(output, Does.Not.Contain(" ms"));
        }
    }

    [TestCase("--connectivity 4", "60 16 16 1")]
    [TestCase("--min-area 32", "60 32")]
    [TestCase("--invert", "867")]
    [TestCase("--threshold 255", "")]
    [TestCase("--threshold 254.5", "60 32 1")]
    public void OptionsChooseTheComponents(string options, string areas)
    {
        Run(["label", "shapes.png", "--csv", "out.csv", .. options.Split(' ')]).ShouldSucceed();

        Assert.That(string.Join(' ', ReadCsv("out.csv").Select(row => row[5])), Is.EqualTo(areas));
    }

    [Test]
    public void DrawsEachOfSeveralPicturesToItsOwnFile()
    {
        using var disc = new Mat(200, 300, MatType.CV_8UC1, Scalar.Black);
        disc.Circle(150, 100, 60, Scalar.All(1), Cv2.FILLED);
        Save("disc.png", disc);

        Run("label", "*.png", "--output", "out.png").ShouldSucceed();

        using Mat drawn = Load("out-disc.png");
        Vec3b inside = drawn.At<Vec3b>(120, 150);
        Assert.That(drawn.Size(), Is.EqualTo(disc.Size()));
        Assert.That(drawn.At<Vec3b>(190, 10), Is.Default);
        Assert.That(
            new[] { inside.Item0, inside.Item1, inside.Item2 }, Is.Unique, "A component has a colour, not a grey.");
        Assert.That(At("out-shapes.png"), Does.Exist);
    }

    [Test]
    public void KeepsFileNamesAsText()
    {
        string[] names = ["=1+1.png", "@a.png", "a, b.png", "größe 图.PNG"];
        Array.ForEach(names, name => File.Copy(At("shapes.png"), At(name)));

        Run(["label", .. names, "--csv", "größe.csv"]).ShouldSucceed();

        Assert.That(ReadCsv("größe.csv").Select(row => row[0]).Distinct(), Is.EqualTo(
            ["'=1+1.png", "'@a.png", "a, b.png", "größe 图.PNG"]));
        Assert.That(File.ReadAllBytes(At("größe.csv"))[..3], Is.EqualTo("\uFEFF"u8.ToArray()));
    }

    [Test]
    public void GoesOnPastABadFile()
    {
        Run("label", "missing.png", "shapes.png", "--csv", "out.csv").ShouldFailWith(
            "'missing.png': there is no such file");

        Assert.That(
            File.ReadAllLines(At("out.csv"))[1..], Is.EqualTo(Samples.ShapeRows.Select(row => $"shapes.png,{row}")));
    }

    [Test]
    public void ThresholdsAPhotoAsOpenCvDoes()
    {
        string path = TestData.FindOrDraw("photos/astronaut.png");
        using Mat photo = Cv2.ImRead(path), mask = photo.CvtColor(ColorConversionCodes.BGR2GRAY), labels = new();
        double level = Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Otsu);

        string output = Run("label", path).ShouldSucceed().Output;

        Assert.That(
            output, Does.Contain($": {Cv2.ConnectedComponents(mask, labels) - 1} components").And.Contain(
                $"Otsu threshold {level},"));
    }
}
