using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Rules;

public sealed class VolumeTreeTests : RunnerFixture
{
    [Test]
    public void RandomTreesGiveTheMasksOfTheirDefinitions()
    {
        int mixed = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            using var random = new RandomRules(seed);
            var volumes = new RandomVolumes(random);
            (PixelRule rule, VoxelMask mask) = volumes.Tree(levels: 1 + (seed % 3));
            mixed += AssertParity(rule, volumes.Volume, mask) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(130));
    }

    /// <summary>Deep enough for a flood to be cut into bands, and near where noise begins to percolate.</summary>
    [Test]
    public void AFloodCrossesTheSeamsOfADeepVolume([Values(0.1, 0.3, 0.68)] double density)
    {
        using Mat noise = Voxels.Noise(66, 7, 50, density), seeds = Voxels.Noise(66, 7, 50, 0.002, seed: 2);
        VoxelMask mask = VoxelMask.Of(noise, voxel => voxel != 0), start = VoxelMask.Of(seeds, voxel => voxel != 0);
        PixelRule rule = PixelRule.NonZero, seeded = rule.Within(seeds);

        Assert.That(AssertParity(rule.FillHoles(), noise, mask.FillHoles()));
        Assert.That(AssertParity(rule.Touching(seeded), noise, mask.Touching(start, diagonal: true)));
        Assert.That(
            AssertParity(rule.Touching(seeded, PixelConnectivity.Connectivity4), noise, mask.Touching(start, false)));
    }

    [Test]
    public void ALoneVoxelPrintsABallBackwards()
    {
        using Mat dot = Voxels.Where(70, 14, 14, (x, y, z) => (x, y, z) == (62, 6, 7));
        using Mat ball = Voxels.Where(10, 10, 10, (x, y, z) => Math.Pow(x - 4, 2) + Math.Pow(y - 4, 2) + (z * z) < 50);
        VoxelMask printed = VoxelMask.Of(dot, voxel => voxel != 0).Dilate(VoxelMask.Of(ball, voxel => voxel != 0));

        Assert.That(AssertParity(PixelRule.NonZero.Dilate(ball), dot, printed));
        Assert.That(AssertParity(PixelRule.AtMost(0).Erode(ball), dot, printed.Not()));
    }
}
