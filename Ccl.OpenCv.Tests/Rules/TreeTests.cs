using Ccl.OpenCv.Tests.Robustness;

namespace Ccl.OpenCv.Tests.Rules;

public sealed class TreeTests : RunnerFixture
{
    [Test]
    public void RandomTreesGiveOpenCvsMask()
    {
        int mixed = 0;
        for (int seed = 0; seed < 500; seed++)
        {
            using var random = new RandomRules(seed);
            var trees = new RandomTrees(random, new Size(random.Width(), random.Pick(1, 2, 9, 30, 70)));
            mixed += AssertParity(trees.Tree(depth: seed % 6), trees.Image) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(330));
    }

    [Test]
    public void RowsLongerThanAStripeGiveOpenCvsMask()
    {
        int mixed = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            using var random = new RandomRules(seed);
            var trees = new RandomTrees(random, new Size(random.Pick(4096, 4097, 4160, 8200), random.Pick(1, 5)));
            mixed += AssertParity(trees.Tree(depth: seed % 4), trees.Image) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(20));
    }

    [Test]
    public void NoTreeReadsPastARow([Values] bool atEnd)
    {
        const int Rows = 5;
        using var pages = new GuardedMemory();
        int mixed = 0;
        for (int seed = 0; seed < 280; seed++)
        {
            using var random = new RandomRules(seed);
            int used = 0;
            var trees = new RandomTrees(random, new Size((seed % 140) + 1, Rows), mat =>
            {
                // Each Mat has rows of its own among the guard pages.
                Mat all = random.Own(pages.Mat(used += Rows, mat.Cols * mat.ElemSize(), MatType.CV_8UC1, atEnd));
                Mat guarded = Mat.FromPixelData(Rows, mat.Cols, mat.Type(), all.Ptr(used - Rows), all.Step());
                mat.CopyTo(random.Own(guarded));
                return guarded;
            });
            mixed += AssertParity(trees.Tree(depth: seed % 3), trees.Image) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(200));
    }

    [Test]
    public void ADifferenceIsAbsdiffsAtEveryAwkwardLevel(
        [ValueSource(typeof(RandomRules), nameof(RandomRules.Depths))] MatType depth, [Range(1, 4)] int channels)
    {
        using var random = new RandomRules(channels);
        Mat image = random.Image(133, 5, depth, channels), background = random.Image(133, 5, depth, channels);

        int mixed = RandomRules.Levels.Count(level => AssertParity(Recipe.DiffersFrom(background, level), image));

        Assert.That(mixed, Is.AtLeast(8));
    }

    [Test]
    public void ABranchThatIsUsedTwiceServesBothWays()
    {
        using var random = new RandomRules(1);
        Mat cross = random.Element(MorphShapes.Cross, 3, 3), image = random.Mask(200, 60);
        Recipe shared = Recipe.NonZero.Then(MorphTypes.Close, cross);
        Recipe rim = shared.Then(MorphTypes.Dilate, cross).And(shared.Then(MorphTypes.Erode, cross).Not());

        Assert.That(AssertParity(rim.Or(shared.FillHoles().And(shared.Not())), image));
    }

    [Test]
    public void NoiseOfEveryDensityFloodsAsOpenCvDoes([Values(1, 63, 64, 65, 128, 300)] int width)
    {
        using var random = new RandomRules(width);
        foreach (double density in (double[])[0.1, 0.3, 0.4, 0.45, 0.6, 0.8])
        {
            Mat noise = random.Noise(width, 150, density);
            Recipe seeds = Recipe.NonZero.Within(random.Noise(width, 150, density: 0.003));
            AssertParity(Recipe.NonZero.FillHoles(), noise);
            AssertParity(Recipe.NonZero.Touching(seeds, PixelConnectivity.Connectivity4), noise);
            AssertParity(Recipe.NonZero.Touching(seeds, PixelConnectivity.Connectivity8), noise);
        }
    }

    [Test]
    public void AFloodFollowsAPathThatCrossesEverySeamAgainAndAgain()
    {
        using var random = new RandomRules(1);
        Mat maze = random.Own(new Mat(101, 201, MatType.CV_8UC1, Scalar.All(0)));
        for (int x = 0; x < 201; x += 2)
        {
            maze.Line(x, 0, x, 100, Scalar.All(1));
            maze.Line(x, x % 4 == 0 ? 100 : 0, x + 1, x % 4 == 0 ? 100 : 0, Scalar.All(x == 150 ? 0 : 1));
        }

        maze.Set<byte>(0, 0, 2);

        Assert.That(AssertParity(Recipe.NonZero.Touching(Recipe.Above(1), PixelConnectivity.Connectivity4), maze));
    }
}
