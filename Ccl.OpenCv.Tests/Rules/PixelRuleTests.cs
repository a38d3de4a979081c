namespace Ccl.OpenCv.Tests.Rules;

/// <summary>Making a rule: what it keeps, and what it refuses.</summary>
public sealed class PixelRuleTests : RunnerFixture
{
    private static readonly Func<Mat, int, PixelRule>[] Steps =
        [PixelRule.NonZero.Erode, PixelRule.NonZero.Dilate, PixelRule.NonZero.Open, PixelRule.NonZero.Close];

    [Test]
    public void ARuleKeepsItsOwnCopyOfTheElement()
    {
        using var random = new RandomRules(1);
        Mat cross = random.Element(MorphShapes.Cross, 5, 3);
        PixelRule rule;
        using (Mat lent = cross.Clone())
        {
            rule = PixelRule.NonZero.Close(lent);
            lent.SetTo(1);
        }

        Assert.That(
            AssertParity(
                Recipe.NonZero.Then(MorphTypes.Close, cross) with { Rule = rule }, random.Noise(90, 40, density: 0.2)));
    }

    [Test]
    public void AddingAStepLeavesTheFirstRuleAsItWas()
    {
        using Mat brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size(5, 3));
        PixelRule start = PixelRule.Above(127.5).Erode(brush), opened = start.Open(brush, 2),
            grown = start.Dilate(brush);

        Assert.That($"{start}", Is.EqualTo("Above(127.5).Erode(5x3)"));
        Assert.That($"{opened}", Is.EqualTo("Above(127.5).Erode(5x3).Erode(5x3, 2).Dilate(5x3, 2)"));
        Assert.That($"{grown}", Is.EqualTo("Above(127.5).Erode(5x3).Dilate(5x3)"));
    }

    [Test]
    public void AnElementMayBePartOfAMatOfAnyDepth([Range(0, 6)] int depth)
    {
        using var random = new RandomRules(2);
        Mat whole = random.Noise(9, 9, density: 0.5), converted = random.Own(new Mat());
        whole.ConvertTo(converted, depth, depth >= MatType.CV_32F ? -1e-4 : 0.1);
        var part = new Rect(2, 1, 4, 5);
        Recipe recipe = Recipe.NonZero.Then(MorphTypes.Dilate, random.Own(whole.Clone(part))) with
        {
            Rule = PixelRule.NonZero.Dilate(random.Own(converted[part])),
        };

        Assert.That(AssertParity(recipe, random.Noise(90, 40, density: 0.02)));
    }

    [Test]
    public void ABadStepNamesTheCauseAndTheCure([Range(0, 3)] int step)
    {
        using Mat empty = new(), zeros = new(3, 3, MatType.CV_8UC1, Scalar.All(0)),
            ones = new(3, 3, MatType.CV_8UC1, Scalar.All(1));
        using Mat colour = new(3, 3, MatType.CV_8UC3, Scalar.All(1)),
            fourfold = new([3, 3, 3, 3], MatType.CV_8UC1, Scalar.All(1));
        var disposed = new Mat();
        disposed.Dispose();

        AssertRefused<ArgumentNullException>(null, 1, "is null", "GetStructuringElement");
        AssertRefused<ArgumentException>(empty, 1, "is empty", "GetStructuringElement");
        AssertRefused<ArgumentException>(zeros, 1, "all its pixels are 0", "GetStructuringElement");
        AssertRefused<ArgumentException>(colour, 1, "CV_8UC3", "one channel");
        AssertRefused<ArgumentException>(fourfold, 1, "4 dimensions", "two, or three");
        AssertRefused<ObjectDisposedException>(disposed, 1, "disposed", "Make the rule first");
        AssertRefused<ArgumentOutOfRangeException>(ones, -1, "is -1", "Pass 1");

        void AssertRefused<TException>(Mat element, int iterations, string cause, string cure)
            where TException : Exception =>
            Assert.That(
                Assert.Throws<TException>(() => Steps[step](element, iterations)).Message,
                Does.Contain(cause).And.Contain(cure));
    }
}
