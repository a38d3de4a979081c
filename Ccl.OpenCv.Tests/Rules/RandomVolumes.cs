using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>A seeded volume, and trees of rules on it, each with its mask by definition.</summary>
internal sealed class RandomVolumes
{
    private readonly RandomRules random;
    private readonly int width, height, depth;

    public RandomVolumes(RandomRules random)
    {
        this.random = random;
        (width, height, depth) = (random.Pick(1, 5, 20, 63, 64, 65), random.Pick(1, 3, 7, 12), random.Pick(1, 2, 5, 9));
        Volume = Grey();
    }

    public Mat Volume { get; }

    public (PixelRule Rule, VoxelMask Mask) Tree(int levels)
    {
        if (levels == 0)
        {
            return Leaf();
        }

        (PixelRule rule, VoxelMask mask) = Tree(levels - 1);
        (PixelRule other, VoxelMask its) = Leaf();
        Mat element = Element(), zone = Grey();
        Voxels.Of<byte>(zone)[..(width * height * depth / 3)].Clear();
        var shape = VoxelMask.Of(element, voxel => voxel != 0);
        return random.Random.Next(11) switch
        {
            0 => (rule.Or(other), mask.Not().And(its.Not()).Not()),
            1 => (rule.Not().And(other), mask.Not().And(its)),
            2 => (rule.Within(zone), mask.And(VoxelMask.Of(zone, voxel => voxel != 0))),
            3 => (rule.FillHoles(), mask.FillHoles()),
            4 => (rule.Touching(PixelRule.Above(250)), mask.Touching(Above(250), diagonal: true)),
            5 => (rule.Touching(PixelRule.Above(240), PixelConnectivity.Connectivity4),
                mask.Touching(Above(240), false)),
            6 => (rule.Erode(element), mask.Erode(shape)),
            7 => (rule.Dilate(element), mask.Dilate(shape)),
            8 => (rule.Dilate(element, 2), mask.Dilate(shape).Dilate(shape)),
            9 => (rule.Open(element), mask.Erode(shape).Dilate(shape)),
            _ => (rule.Close(element), mask.Dilate(shape).Erode(shape)),
        };
    }

    private (PixelRule Rule, VoxelMask Mask) Leaf()
    {
        int level = random.Pick(8, 60, 160, 225, 250);
        switch (random.Random.Next(5))
        {
            case 0:
                using (Mat flat = Volume.Reshape(1, depth * height, width), unused = new())
                {
                    return (PixelRule.AboveOtsu, Above(Cv2.Threshold(flat, unused, 0, 255, ThresholdTypes.Otsu)));
                }

            case 1:
                Mat background = Grey();
                bool[] differs =
                    [.. Voxels.Values(Volume).Zip(Voxels.Values(background), (a, b) => Math.Abs(a - b) > 90)];
                return (PixelRule.DiffersFrom(background, 90), new VoxelMask(depth, height, width, differs));
            default:
                return (PixelRule.Above(level), Above(level));
        }
    }

    private VoxelMask Above(double level) => VoxelMask.Of(Volume, voxel => voxel > level);

    private Mat Grey()
    {
        Mat grey = random.Own(new Mat([depth, height, width], MatType.CV_8UC1));
        random.Random.NextBytes(Voxels.Of<byte>(grey));
        return grey;
    }

    /// <summary>A box or a ragged shape, now and then deeper than the volume.</summary>
    private Mat Element()
    {
        int[] sides = [random.Pick(1, 2, 3, 3, 13), random.Pick(1, 2, 3, 4), random.Pick(1, 2, 3, 5)];
        Mat element = random.Own(new Mat(sides, MatType.CV_8UC1));
        double density = random.Pick(1, 1, 0.7, 0.2);
        Span<byte> voxels = Voxels.Of<byte>(element);
        foreach (ref byte voxel in voxels)
        {
            voxel = random.Random.NextDouble() < density ? (byte)1 : (byte)0;
        }

        voxels[random.Random.Next(voxels.Length)] = 1;
        return element;
    }
}
