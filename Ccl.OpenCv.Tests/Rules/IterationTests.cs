namespace Ccl.OpenCv.Tests.Rules;

/// <summary>More iterations than could ever be run.</summary>
public sealed class IterationTests : RunnerFixture
{
    [Test]
    public void ACrossStopsWhenNothingChanges(
        [Values(MorphTypes.Dilate, MorphTypes.Erode, MorphTypes.Close)] MorphTypes step)
    {
        using var random = new RandomRules(1);
        Mat cross = random.Element(MorphShapes.Cross, 3, 3), image = random.Noise(64, 64, density: 0.001);
        Recipe start = step == MorphTypes.Erode ? Recipe.AtMost(0) : Recipe.NonZero;

        AssertParity(start.Then(step, cross, 128) with { Rule = start.Then(step, cross, int.MaxValue).Rule }, image);
    }

    /// <summary>
    /// Without its anchor, an element of the offsets -a and b goes round in (a + b) / gcd(a, b) steps.
    /// </summary>
    [Test]
    public void AnElementWithoutItsAnchorEndsWhereItsCycleDoes(
        [Values("101", "10010", "1000010", "1001000", "100", "010000001")] string row,
        [Values(MorphTypes.Dilate, MorphTypes.Erode)] MorphTypes step)
    {
        const int Settled = 420;
        using var random = new RandomRules(1);
        Mat element =
            random.Own(Mat.FromPixelData(1, row.Length, MatType.CV_8UC1, row.Select(c => (byte)(c - '0')).ToArray()));
        Mat image = random.Noise(70, 20, density: step == MorphTypes.Dilate ? 0.015 : 0.985);
        foreach (int iterations in (int[])[9, 10, 33, 100, int.MaxValue - 2, int.MaxValue - 1, int.MaxValue])
        {
            Recipe few = Recipe.NonZero.Then(
                step, element, iterations < Settled ? iterations : Settled + (iterations % Settled));
            bool isMixed = AssertParity(few with { Rule = Recipe.NonZero.Then(step, element, iterations).Rule }, image);
            Assert.That(isMixed || row == "100");
        }
    }

    [Test]
    public void AChainOfMorphologyMayBeOfAnyLength()
    {
        using var random = new RandomRules(1);
        Mat dash = random.Element(MorphShapes.Rect, 3, 1);
        PixelRule rule = PixelRule.NonZero;
        for (int i = 0; i < 3000; i++)
        {
            rule = rule.Close(dash);
        }

        Assert.That(
            AssertParity(Recipe.NonZero.Then(MorphTypes.Close, dash) with { Rule = rule }, random.Noise(9, 4, 0.3)));
        Assert.That($"{rule}", Does.EndWith("Dilate(3x1).Erode(3x1)"));
    }
}
