namespace Ccl.OpenCv.Tests.Rules;

public sealed class MorphologyTests : RunnerFixture
{
    [Test]
    public void RandomChainsMatchOpenCv()
    {
        const int Samples = 1200;
        int mixed = 0;
        for (int seed = 0; seed < Samples; seed++)
        {
            using var random = new RandomRules(seed);
            Mat mask = random.Mask(random.Width(), random.Random.Next(1, random.Pick(4, 40, 130)));
            mixed += AssertParity(random.Chain(random.Pick(Recipe.NonZero, Recipe.AtMost(0))), mask) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(Samples / 3));
    }
}
