using Ccl.OpenCv.Tests.Demo.Support;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class LabelVolumeTests : CliTest
{
    /// <summary>
    /// In natural order, the middle voxels of slices 9 and 10 share a face, those of 10 and 11 an edge, and those of 11
    /// and 12 a corner. One slice has a single bit a pixel, as an optimiser would leave it.
    /// </summary>
    [SetUp]
    public void SaveSlices()
    {
        Directory.CreateDirectory(At("stack"));
        foreach ((int number, int x, int y) in new[] { (9, 1, 1), (10, 1, 1), (11, 2, 1), (12, 3, 2) })
        {
            using var slice = new Mat(4, 5, MatType.CV_8UC1, Scalar.Black);
            slice.Set(y, x, byte.MaxValue);
            Save($"stack/z{number}.png", slice, (int)ImwriteFlags.PngBilevel, number == 10 ? 1 : 0);
        }
    }

    [TestCase("", "4")]
    [TestCase("--connectivity 18", "3 1")]
    [TestCase("--connectivity 6 --min-area 2", "2")]
    [TestCase("--connectivity 6 --max-area 1 --exclude-border", "1")]
    [TestCase("--connectivity 18 --keep-largest 1", "3")]
    public void AFolderIsOneVolume(string options, string volumes) =>
        Assert.That(Tabulate("stack", $"--3d {options}").Column("volume"), Is.EqualTo(volumes));

    [Test]
    public void TheTableHasThreeDimensions() => Assert.That(
        Tabulate("stack", "--3d --values --measure intensity").Lines,
        Is.EqualTo(
        [
            "label,left,top,front,width,height,depth,volume,centroid_x,centroid_y,centroid_z,value,"
                + "intensity_min,intensity_max,intensity_mean,intensity_stddev",
            "1,1,1,0,3,2,4,4,1.75,1.25,1.5,255,255,255,255,0",
        ]));

    [Test]
    public void LabelsAndMaskReadBackEqual()
    {
        Run("label", "stack", "--3d", "--connectivity", "6", "--labels", "labels.tif", "--mask", "mask.tif")
            .ShouldSucceed();

        Assert.That(Cv2.ImReadMulti(At("labels.tif"), out Mat[] labels, ImreadModes.Unchanged), Is.True);
        Assert.That(Cv2.ImReadMulti(At("mask.tif"), out Mat[] masks, ImreadModes.Unchanged), Is.True);
        Assert.That(labels.Select(slice => slice.Sum().Val0), Is.EqualTo([1, 1, 2, 3]));
        Assert.That((labels[2].At<ushort>(1, 2), labels[3].At<ushort>(2, 3)), Is.EqualTo((2, 3)));
        Assert.That(masks.Select(slice => slice.Sum().Val0), Is.EqualTo([255, 255, 255, 255]));
        Array.ForEach([.. labels, .. masks], slice => slice.Dispose());
    }

    [TestCase("", "9", "channel 1 was read")]
    [TestCase("--band 2", "12", "Only the first, of 3 slices")]
    public void ChannelsAndTimePointsAreNotSlices(string options, string volume, string warning)
    {
        CliRun run = Tabulate($"{CopySamples("Stacks")}/*.tif", $"--3d {options}");

        Assert.That(
            run.Rows.Select(row => (row["depth"], row["volume"])), Is.EqualTo(Enumerable.Repeat(("3", volume), 4)));
        Assert.That(run.Warnings, Has.Exactly(4).Contains(warning));
    }

    [Test]
    public void ALoneAxisIsTheDepthWhateverItsName() =>
        Assert.That(Tabulate(Sample("Other/imagej-unnamed-axis.tif"), "--3d").Column("volume"), Is.EqualTo("9"));

    [TestCase(MatType.CV_8U, 6, "z200.png is 6x4, but z9.png is 5x4")]
    [TestCase(MatType.CV_16U, 5, "z200.png is 16-bit grey, but z9.png is 8-bit grey")]
    public void ASliceThatDoesNotFitIsNamed(int depth, int width, string cause)
    {
        using var odd = new Mat(4, width, MatType.MakeType(depth, 1), Scalar.Black);
        Save("stack/z200.png", odd);

        Run("label", "stack", "--3d").ShouldFailWith(cause);
    }

    [Test]
    public void AStackThatBreaksOffIsRefused()
    {
        File.WriteAllBytes(At("cut.tif"), File.ReadAllBytes(Sample("Awkward/zstack.tif"))[..^300]);

        Run("label", "cut.tif", "--3d").ShouldFailWith("truncated");
    }

    [TestCase("atlas.tif", "--values --connectivity 18", 387)]
    [TestCase("mri.tif", "--level 128 --connectivity 6", 448)]
    [TestCase("mri.tif", "--threshold 128", 64)]
    public void RealVolumesGiveTheCountsOfScikitImage(string name, string options, int count)
    {
        CliRun run = Tabulate(TestData.Find($"volumes/{name}"), $"--3d {options}");

        Assert.That(run.Rows, Has.Count.EqualTo(count));
        Assert.That(run.Warnings, Is.Empty);
    }
}
