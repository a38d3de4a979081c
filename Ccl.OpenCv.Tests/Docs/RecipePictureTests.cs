namespace Ccl.OpenCv.Tests.Docs;

public sealed class RecipePictureTests
{
    [TestCase(2, 2, 255, false, Description = "One input pixel that rounded the other way")]
    [TestCase(320, 240, 3, false, Description = "Levels that rounded the other way")]
    [TestCase(4, 4, 255, true, Description = "A speck")]
    [TestCase(60, 1, 255, true, Description = "A thin mark")]
    public void OnlyRoundingPassesForTheSamePicture(int width, int height, int level, bool differs)
    {
        using Mat committed = new(240, 320, MatType.CV_8UC3, Scalar.Black), drawn = committed.Clone();
        drawn.Rectangle(new Rect(0, 0, width, height), new Scalar(0, level, 0), thickness: -1);
        Assert.That(RecipePicture.Difference(committed, drawn, zoom: 2), differs ? Is.Not.Null : Is.Null);
    }
}
