using Ccl.OpenCv.Tests.Robustness;

namespace Ccl.OpenCv.Tests.Rules;

public sealed class CompareTests : RunnerFixture
{
    private static MatType[] Depths => RandomRules.Depths;

    [Test]
    public void EveryAwkwardLevelSplitsAsCompareDoes([ValueSource(nameof(Depths))] MatType depth)
    {
        using var random = new RandomRules(1);
        Mat image = random.Image(333, 7, depth, 1);
        Assert.That(AssertParity(Recipe.NonZero, image));
        foreach (double level in RandomRules.Levels)
        {
            AssertParity(Recipe.Above(level), image);
            AssertParity(Recipe.AtMost(level), image);
        }
    }

    [Test]
    public void EveryPairOfAwkwardBoundsSelectsAsInRangeDoes([ValueSource(nameof(Depths))] MatType depth)
    {
        using var random = new RandomRules(2);
        Mat image = random.Image(333, 3, depth, 1);
        foreach (double low in RandomRules.Levels)
        {
            foreach (double high in RandomRules.Levels)
            {
                AssertParity(Recipe.InRange(new Scalar(low), new Scalar(high)), image);
            }
        }
    }

    [Test]
    public void RandomRangesMatchInRange([ValueSource(nameof(Depths))] MatType depth, [Range(1, 4)] int channels)
    {
        int mixed = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            using var random = new RandomRules(seed);
            mixed += AssertParity(
                random.Range(), random.Image(random.Width(), random.Random.Next(1, 12), depth, channels)) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(25));
    }

    [Test]
    public void NoRowIsOverrun([ValueSource(nameof(Depths))] MatType depth, [Values] bool atEnd)
    {
        using var pages = new GuardedMemory();
        using var random = new RandomRules(3);
        foreach (int width in Enumerable.Range(1, 67).Concat([127, 128, 129, 200]))
        {
            for (int channels = 1; channels <= 4; channels++)
            {
                // Rows of bytes that are as long as those wanted, seen as the type wanted.
                Mat image = random.Image(width, 3, depth, channels);
                using Mat bytes = pages.Mat(3, width * image.ElemSize(), MatType.CV_8UC1, atEnd);
                using Mat guarded = Mat.FromPixelData(3, width, image.Type(), bytes.Data, bytes.Step());
                image.CopyTo(guarded);
                Assert.That(guarded.Data, Is.EqualTo(bytes.Data));
                AssertParity(random.Range().Then(MorphTypes.Dilate, random.Element(MorphShapes.Rect, 2, 1)), guarded);
            }
        }
    }
}
