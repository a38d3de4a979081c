using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Splitting what touches, and joining what lies near.</summary>
internal sealed class LabelGroupingTests : CliTest
{
    /// <summary>Two squares of 11 with a neck of 3x3 between them, so that each peak stands 4 above the pass.</summary>
    [SetUp]
    public void SaveDumbbell()
    {
        using var dumbbell = new Mat(15, 29, MatType.CV_8UC1, Scalar.Black);
        Array.ForEach<Rect>(
            [new(2, 2, 11, 11), new(13, 6, 3, 3), new(16, 2, 11, 11)],
            part => dumbbell.Rectangle(part, Scalar.White, Cv2.FILLED));
        Save("dumbbell.png", dumbbell);
    }

    [TestCase("", 1)]
    [TestCase("--split", 2)]
    [TestCase("--split 3.9", 2)]
    [TestCase("--split 4", 1)]
    [TestCase("--split --values --connectivity 4", 2)]
    public void ANeckIsCutIfItIsDeeperThanTheDepth(string options, int count)
    {
        double[] areas = Tabulate("dumbbell.png", options).Numbers("area");

        Assert.That(areas, Has.Length.EqualTo(count).And.All.AtLeast(121));
        Assert.That(areas.Sum(), Is.EqualTo(251), "No pixel is lost to the cut.");
    }

    [Test]
    public void ABlankPictureSplitsIntoNothing() =>
        Assert.That(Tabulate(Sample("Awkward/all_clear.png"), "--split").Rows, Is.Empty);

    [Test]
    public void ThePiecesAreWhatIsSelectedAndSaved()
    {
        CliRun run = Tabulate("dumbbell.png", "--split --max-area 200 --labels labels.png");

        using Mat labels = Load("labels.png", ImreadModes.Unchanged);
        Assert.That((labels.At<ushort>(7, 7), labels.At<ushort>(7, 21)), Is.EqualTo((1, 2)));
        Assert.That(run.Error, Does.Contain("2 components").And.Contain("split at depth 1"));
    }

    [TestCase("--split", "2 components")]
    [TestCase("--keep-largest", "the largest 1")]
    [TestCase("--local", "local mean of 31x31")]
    public void AFileIsNotTakenForANumberThatWasLeftOut(string option, string report) =>
        Assert.That(Run("label", option, "dumbbell.png").Output, Does.Contain(report));

    /// <summary>On the page, 4 columns part a word's bars, 19 its words, and 15 rows its lines.</summary>
    [TestCase("3x14", 60)]
    [TestCase("4x0", 12)]
    [TestCase("4", 12)]
    [TestCase("19x14", 3)]
    [TestCase("4X15", 4)]
    public void PiecesAreJoinedAcrossTheGapAndGainNoPixel(string gap, int count)
    {
        using Mat page = Samples.UnevenPage();

        CliRun run = Tabulate(Save("page.png", page), $"--invert --local --join {gap}");

        Assert.That(run.Numbers("area"), Is.EqualTo(Enumerable.Repeat(1200 / count, count)));
    }

    [Test]
    public void AGroupsRealOutlineSpansItsPieces()
    {
        using Mat page = Samples.UnevenPage();

        CliRun run = Tabulate(
            Save("page.png", page), "--invert --local --join 4x0 --measure outline,physical --pixel-size 2x3mm");

        // Through the pixels' centres, each of five bars is 2 by 27 mm, and together they are 50 wide.
        Assert.That(
            run.Numbers("physical_perimeter physical_min_feret physical_max_feret")[..3],
            Is.EqualTo([5 * 58, 27, double.Hypot(50, 27)]).Within(1e-9));
    }
}
