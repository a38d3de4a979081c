using System.IO.Compression;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>
/// What microscopes, ImageJ and GDAL write gets the right count, or a line with the cause and the cure.
/// </summary>
internal sealed class LabFileTests : CliTest
{
    // Where the table allows either, a warning is the answer only for these. The rest must be read rightly.
    private static readonly string[] WarnedKinds = ["inverting-lut", "folder-mixed", "folder-gap"];

    [TestCaseSource(nameof(RowsOf), new object[] { "Lab" })]
    public void EachReportedKindIsRead(Dictionary<string, string> row)
    {
        CliRun run = Label("Lab", row["command"]);

        if (WarnedKinds.Contains(row["kind"]))
        {
            Assert.That(run.Warnings, Has.One.Match(row["or_warning"]));
            return;
        }

        CheckAnswer(run, row);
        Assert.That(run.Error, Does.Contain($": {row["components"]} component"));
    }

    [TestCaseSource(nameof(RowsOf), new object[] { "Kinds" })]
    public void SoAreItsRelatives(Dictionary<string, string> row)
    {
        CliRun run = Label("Kinds", row["command"]);

        CheckAnswer(run, row);
        Assert.That(run.Warnings, row["warning"] == "" ? Is.Empty : Has.One.Match(row["warning"]));
    }

    [TestCase("grains_inverting_lut.tif --invert", 16)]
    [TestCase("two_channels --3d --band 1", 3)]
    public void TheCureThatAWarningNamesWorks(string command, int count)
    {
        CliRun run = Label("Lab", command);

        Assert.That(run.Rows, Has.Count.EqualTo(count));
        Assert.That(run.Warnings, Is.Empty);
    }

    [Test]
    public void PlanesInMissingFilesAreNotCounted()
    {
        File.Copy(Sample("Lab/file_per_slice/z1.ome.tif"), At("renamed.ome.tif"));

        CliRun run = Tabulate("renamed.ome.tif", "--3d");

        Assert.That(run.Error, Does.Contain("(16x12x1,"));
        Assert.That(run.Warnings, Has.One.Contains("4 slices, but holds 1"));
    }

    [Test]
    public void NoFileOfASetIsOverwritten()
    {
        CopySamples("Lab/file_per_slice");

        Run("label", "Lab/file_per_slice/z0.ome.tif", "--3d", "--labels", "Lab/file_per_slice/z1.ome.tif")
            .ShouldFailWith("it is an input");
    }

    /// <summary>
    /// The n-th name has a pixel in column n, so they are one component only if stacked in that order.
    /// </summary>
    [TestCase("z-2 z-1 z0 z1 z2", "", 5, null)]
    [TestCase("z_-1.5 z_-1 z_-0.5 z_0 z_0.5", "", 5, null)]
    [TestCase("z0.25 z0.5 z0.75 z1 z1.25", "", 5, null)]
    [TestCase("z0.0 z0.5 z1.0 z1.5", "", 4, null)]
    [TestCase("run1.8 run1.9 run1.10 run1.11", "", 4, null)]
    [TestCase("scan-8 scan-9 scan-10", "", 3, null)]
    [TestCase("s10_1201 s20_1207 s30_1299", "", 3, null)]
    [TestCase("c2_z0 c2_z1 c2_z2 c1_z0 c1_z1 c1_z2", "--band 2", 3, null)]
    [TestCase("i1_ch0 i3_ch0 i5_ch0 i2_ch1 i4_ch1 i6_ch1", "", 3, "2 channels.*--band")]
    [TestCase("t0_z0 t0_z1 t1_z0 t1_z1 t2_z0 t2_z1", "", 2, "3 volumes")]
    [TestCase("t0_z0 t1_z0 t2_z0 t0_z1 t1_z1 t2_z1", "--stack time", 3, "2 volumes")]
    [TestCase("t1 t2 t3", "", 3, "--stack time")]
    [TestCase("t1 t2 t3", "--stack time", 3, null)]
    [TestCase("z1_dapi z1_gfp z2_dapi z2_gfp", "", 4, "z1_dapi.png and z1_gfp.png")]
    [TestCase("z1 z2 z4", "", 3, "skip from z2.png to z4.png")]
    [TestCase("z01 z1 z2", "", 3, "one number")]
    public void AFolderIsStackedByTheNumbersInItsNames(string names, string options, int depth, string? warning)
    {
        foreach ((int index, string name) in names.Split(' ').Index())
        {
            using var slice = new Mat(3, 8, MatType.CV_8UC1, Scalar.Black);
            slice.Set(1, index, byte.MaxValue);
            Save($"{name}.png", slice);
        }

        CliRun run = Tabulate(".", $"--3d {options} --labels labels.tif");

        Assert.That((run.Column("left"), run.Column("volume")), Is.EqualTo(("0", $"{depth}")));
        Assert.That(run.Warnings, warning is null ? Is.Empty : Has.Length.EqualTo(1).And.One.Match(warning));
        Assert.That(Cv2.ImReadMulti(At("labels.tif"), out Mat[] labels, ImreadModes.Unchanged), Is.True);
        Assert.That(labels.Select((slice, index) => slice.At<ushort>(1, index)), Has.All.EqualTo(1), "Not mirrored.");
    }

    [TestCase("label", "a.npy", 0, "\u0093NUMPY", "NumPy array; save it as a TIFF")]
    [TestCase("compare", "a.npy", 0, "\u0093NUMPY", "NumPy array")]
    [TestCase("label", "a.nii", 344, "n+1", "NIfTI volume; open it in Fiji")]
    [TestCase("label", "a.nii.gz", 344, "n+1", "NIfTI volume")]
    [TestCase("skin", "a.dcm", 128, "DICM", "DICOM")]
    [TestCase("label", "a.mp4", 4, "ftypisom", "it is a video; give it to ccl skin")]
    public void AnotherFormatIsNamed(string command, string name, int at, string mark, string cause)
    {
        using (Stream file = File.Create(At(name)))
        {
            using Stream target = name.EndsWith(".gz", StringComparison.Ordinal)
                ? new GZipStream(file, CompressionLevel.Fastest)
                : file;
            target.Write([.. new byte[at], .. mark.Select(letter => (byte)letter), .. new byte[400]]);
        }

        Run(command, name).ShouldFailWith(cause);
    }

    [Test]
    public void ARealVideoIsCalledOne()
    {
        Samples.WriteClip(At("clip.avi"), frames: 2);

        Run("label", "clip.avi").ShouldFailWith("it is a video");
    }

    private static IEnumerable<TestCaseData> RowsOf(string folder)
    {
        string[][] lines = [.. File.ReadLines(Sample($"{folder}/expected.csv")).Select(line => line.Split(','))];
        return lines[1..].Select(line => lines[0].Zip(line).ToDictionary())
            .Select(row => new TestCaseData(row).SetArgDisplayNames(row["command"]));
    }

    private static void CheckAnswer(CliRun run, Dictionary<string, string> row)
    {
        string[] Cells(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.That(run.Error, Does.Contain($"({row["size"]},"));
        Assert.That(Cells(run.Column(row["command"].Contains("--3d") ? "volume" : "area")),
            Is.EquivalentTo(Cells(row["areas"])));
        if (row["column"] != "")
        {
            Assert.That(Cells(run.Column(row["column"])), Is.EquivalentTo(Cells(row["values"])));
        }
    }

    private CliRun Label(string folder, string command)
    {
        string[] words = command.Split(' ', 2);
        string path = Sample($"{folder}/{words[0]}");
        if (File.Exists(path + ".gz"))
        {
            using var packed = new GZipStream(File.OpenRead(path + ".gz"), CompressionMode.Decompress);
            using FileStream plain = File.Create(path = At(words[0]));
            packed.CopyTo(plain);
        }

        return Tabulate(path, words.ElementAtOrDefault(1) ?? "");
    }
}
