using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Each mistake gives one line that names it, and harms no file.</summary>
internal sealed class BadInputTests : CliTest
{
    [SetUp]
    public void SaveFiles()
    {
        using var noise = new Mat(100, 100, MatType.CV_8UC3);
        noise.Randu(Scalar.All(0), Scalar.All(256));
        Save("good.png", noise);
        Array.ForEach([".png", ".jpg", ".tif", ".bmp"], format => File.WriteAllBytes(
            At($"cut{format}"), noise.ToBytes(format)[..4000]));
        File.WriteAllText(At("notes.txt"), string.Concat(Enumerable.Repeat("Not a picture.\n", 500)));
        File.WriteAllText(At("earlier.csv"), "An earlier run's table.");
        File.WriteAllText(At("empty.png"), "");
        Directory.CreateDirectory(At("bare"));
    }

    [TestCase("label missing.png --csv earlier.csv", "'missing.png': there is no such file")]
    [TestCase("label empty.png", "the file is empty")]
    [TestCase("label bare", "it is a folder with no picture")]
    [TestCase("label notes.txt", "not a picture")]
    [TestCase("label cut.png", "truncated")]
    [TestCase("label cut.jpg", "truncated")]
    [TestCase("label cut.tif", "truncated")]
    [TestCase("compare cut.bmp", "truncated")]
    [TestCase("skin notes.txt --csv earlier.csv --output new.mp4", "not a picture or a video")]
    [TestCase("skin missing.mp4", "there is no such file")]
    [TestCase("skin 57", "Camera 57 was not found")]
    [TestCase("label good.png --output good.png", "it is an input")]
    [TestCase("skin good.png --csv ./good.png", "it is an input")]
    [TestCase("label good.png --csv earlier.csv --output nowhere/out.png", "there is no such folder")]
    [TestCase("label good.png --csv out.png --output out.png", "two outputs")]
    [TestCase("label good.png --output out.mp4", "a picture format")]
    [TestCase("skin good.png --output out.doc", ".mp4")]
    [TestCase("label good.png --connectivity 6", "--connectivity takes one of 4, 8, not '6'")]
    [TestCase("label good.png --threshold NaN", "--threshold takes a number from 0 to 255")]
    [TestCase("label good.png --level 3 --threshold 3", "Give one")]
    [TestCase("label good.png --level NaN", "--level takes a number")]
    [TestCase("label good.png --values --open 1", "--open is for masks")]
    [TestCase("label good.png --values --background red", "a number, #RRGGBB or none")]
    [TestCase("label good.png --background 3", "needs --values")]
    [TestCase("label good.png --band 4", "it has 3 bands")]
    [TestCase("label good.png --min-area 5 --max-area 4", "nothing could be kept")]
    [TestCase("label good.png --measure size --csv earlier.csv", "any of shape,outline,intensity,physical")]
    [TestCase("label good.png --pixel-size 1um", "Add --measure physical")]
    [TestCase("label good.png --stack time", "needs --3d")]
    [TestCase("skin good.png --track --output new.png", "Add --csv")]
    [TestCase("label good.png --measure shape", "Add --csv")]
    [TestCase("label good.png --labels out.jpg", "without loss")]
    [TestCase("label good.png --mask good.png", "it is an input")]
    [TestCase("label good.png --3d --connectivity 8", "one of 6, 18, 26")]
    [TestCase("label good.png --3d --split", "--split is for pictures")]
    [TestCase("label good.png --3d --join 2x2", "--join is for pictures")]
    [TestCase("label good.png --3d --geojson new.json", "--geojson is for pictures")]
    [TestCase("label good.png --3d --close 51", "at most 50")]
    [TestCase("label good.png --split -1", "--split takes a number of 0 or more")]
    [TestCase("label good.png --split 1.5px", "--split takes a number of 0 or more")]
    [TestCase("label good.png --split --join 2", "would undo --split")]
    [TestCase("label good.png --join 2x", "such as 12x0")]
    [TestCase("label good.png --join 2x-1", "such as 12x0")]
    [TestCase("label good.png --join 2 --connectivity 4", "cannot go with --connectivity 4")]
    [TestCase("label good.png --local 30", "Try 31")]
    [TestCase("label good.png --local 1", "from 3 to 2001")]
    [TestCase("label good.png --local --level 3", "Give one")]
    [TestCase("label good.png --local --values", "--local is for masks")]
    [TestCase("label good.png --offset 3", "needs --local")]
    [TestCase("label good.png --geojson good.png", "it is an input")]
    [TestCase("label good.png --3d --labels out.png", "to hold a volume")]
    [TestCase("label good.png --fast", "no option --fast")]
    [TestCase("--frames 0", "--frames takes a number from 1")]
    [TestCase("lable good.png", "'lable'")]
    public void IsRefused(string commandLine, string cause)
    {
        Dictionary<string, byte[]> before = ReadFolder();

        Run(commandLine.Split(' ')).ShouldFailWith(cause);

        Assert.That(ReadFolder(), Is.EqualTo(before));
    }

    [Test]
    [Platform("Linux")]
    public void AnInputIsKnownThroughALink()
    {
        Directory.CreateSymbolicLink(At("alias"), Folder);

        Run("label", "good.png", "--output", "alias/good.png").ShouldFailWith("it is an input");
    }

    [Test]
    [Platform("Linux")]
    public void AFullDiskIsReported() => Run("label", "good.png", "--csv", "/dev/full").ShouldFailWith("/dev/full");

    [Test]
    [Platform("Linux")]
    public void AMissingBackendSaysWhy() =>
        Run("label", "good.png", "--backend", "directx").ShouldFailWith(CclDevice.WhyUnavailable(CclBackend.DirectX));

    [Test]
    public void ATruncatedVideoIsReportedAfterItsGoodFramesAreSaved()
    {
        Samples.WriteClip(At("clip.avi"), frames: 90);
        byte[] whole = File.ReadAllBytes(At("clip.avi"));
        File.WriteAllBytes(At("clip.avi"), whole[..(whole.Length / 2)]);

        Run("skin", "clip.avi", "--output", "out.mp4").ShouldFailWith("truncated");

        Assert.That(CountFrames("out.mp4"), Is.InRange(30, 60));
    }

    private Dictionary<string, byte[]> ReadFolder() =>
        Directory.GetFiles(Folder).ToDictionary(path => path, File.ReadAllBytes);
}
