using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;

namespace Ccl.OpenCv.Tests.Volumes;

public sealed class VolumeHoleTests(Target target) : VolumeFixture(target)
{
    private static readonly Gen<VolumeOptions> Fillings = Gen.Select(
        Gen.OneOf(Enum.GetValues<VoxelConnectivity>()),
        Gen.OneOf(long.MaxValue, long.MaxValue, 1L << 32, 1, 2, 8),
        Gen.Int[0, 5],
        Gen.OneOf(1, 2, 3, 3, 4, 7),
        (connectivity, limit, border, outputs) => new VolumeOptions
        {
            Connectivity = connectivity,
            FillHoles = true,
            MaxHoleVolume = limit,
            ExcludeBorder = border == 0,
            Outputs = (LabelOutputs)outputs,
        });

    // Dense enough for some of the background to be cut off, whichever its connectivity.
    private static readonly Gen<(int Width, int Height, int Depth, double Density, int Grain, int Seed)> Shapes =
        Gen.Select(
            Gen.OneOf(Gen.Int[1, 70], Gen.OneOf(63, 64, 65, 128, 129), Gen.Int[120, 200]),
            Gen.OneOf(Gen.Int[1, 12], Gen.Int[3, 20]),
            Gen.OneOf(Gen.Int[1, 4], Gen.Int[3, 12]),
            Gen.Double[0.6, 0.98],
            Gen.OneOf(1, 1, 2),
            Gen.Int[0, 1 << 30]);

    [TestCase(false, 27)]
    [TestCase(true, 24)]
    public void AHollowCubeIsFilledUnlessItIsBoredThrough(bool isBored, int voxels)
    {
        using Mat volume = Voxels.Where(5, 5, 5, (x, y, z) =>
            x is > 0 and < 4 && y is > 0 and < 4 && z is > 0 and < 4 && !(x == 2 && y == 2 && (z == 2 || isBored)));
        using VolumeResult result = Label3D(volume, new VolumeOptions { FillHoles = true });
        Assert.That(result.Components.Single().Volume, Is.EqualTo(voxels));
    }

    [TestCase(VoxelConnectivity.Connectivity6, 25)]
    [TestCase(VoxelConnectivity.Connectivity18, 26)]
    [TestCase(VoxelConnectivity.Connectivity26, 26)]
    public void OnlyA6ConnectedWallLeaksAtACorner(VoxelConnectivity connectivity, int voxels)
    {
        using Mat volume = Voxels.Where(3, 3, 3, (x, y, z) => (x, y, z) is not ((0, 0, 0) or (1, 1, 1)));
        using VolumeResult result = Label3D(volume, new() { FillHoles = true, Connectivity = connectivity });
        Assert.That(result.Components.Single().Volume, Is.EqualTo(voxels));
    }

    [Test]
    public void MasksMatchTheDefinition()
    {
        using var reuse = new VolumeResult();
        Gen.Select(Shapes, Fillings, Gen.Bool).Seeded(70, sample =>
        {
            ((int width, int height, int depth, double density, int grain, int seed), var options, bool byRule) =
                sample;
            using Mat volume = Voxels.Noise(width, height, depth, density, grain, seed),
                filled = Filled(volume, options);
            Label3D(volume, options with { Foreground = byRule ? PixelRule.Above(9) : null }, reuse)
                .AssertMatches(filled, options);
        });
    }

    /// <summary>Holes are flooded by words of 64 voxels, and these meet at those words' corners.</summary>
    [TestCase(VoxelConnectivity.Connectivity6, 0.88)]
    [TestCase(VoxelConnectivity.Connectivity26, 0.65)]
    public void WideHoles(VoxelConnectivity connectivity, double density)
    {
        using Mat volume = Voxels.Where(64 * 7, 16, 12, (x, y, z) => Voxels.Chance(x / 64, y, z, 1) < density);
        var options = new VolumeOptions { FillHoles = true, Connectivity = connectivity };
        using Mat filled = Filled(volume, options);
        using VolumeResult result = Label3D(volume, options);
        result.AssertMatches(filled, options);
    }

    [Test]
    public void ValuesMatchTheDefinition([Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int type)
    {
        // Values that differ only in their top byte, so that a truncated comparison shows.
        int step = type == MatType.CV_8U ? 60 : type == MatType.CV_16U ? 0x4000 : -0x1B000000;
        Gen.Select(Shapes, Fillings, Gen.Int[0, 1], Gen.OneOf<int?>(null, 1, 2)).Seeded(20, sample =>
        {
            ((int width, int height, int depth, double density, int grain, int seed), _, int blank, int? quota) =
                sample;
            using Mat volume = Voxels.From(width, height, depth, type, (x, y, z) => step * (
                Voxels.Chance(x / grain, y / grain, z / grain, seed + type) > density
                    ? blank
                    : 2 + (int)(2 * Voxels.Chance(x / 9, y / 7, z / 5, seed))));
            VolumeOptions options =
                sample.Item2 with { MultiValued = true, Background = step * blank, KeepLargestPerValue = quota };
            using Mat before = volume.Clone(), filled = Filled(volume, options);
            using VolumeResult result = Label3D(volume, options);
            result.AssertMatches(filled, options);
            Assert.That(Voxels.Values(volume).SequenceEqual(Voxels.Values(before)), "The input was written.");
        });
    }

    [Test]
    public void SlicesAreFilledAsAVolumeIs([Values] bool multiValued, [Values(3, long.MaxValue)] long limit)
    {
        using Mat volume = Voxels.Noise(70, 9, 8, 0.85);
        var options = new VolumeOptions { FillHoles = true, MaxHoleVolume = limit, MultiValued = multiValued };
        Mat[] slices = [.. Enumerable.Range(0, 8).Select(z => Slice(volume, z).Clone())];
        using Mat filled = Filled(volume, options);
        using VolumeResult result = FromTarget(Labeler.Label3D(slices, options));
        result.AssertMatches(filled, options);
        Array.ForEach(slices, slice => slice.Dispose());
    }

    [Test]
    public void EachValueKeepsItsLargestAndATieGoesToTheLowerLabel()
    {
        int[] row = [1, 1, 0, 1, 1, 2, 0, 2, 2, 0, 1];
        using Mat volume = Voxels.From(row.Length, 1, 2, MatType.CV_8UC1, (x, _, _) => row[x]);
        using VolumeResult result = Label3D(volume, new VolumeOptions { MultiValued = true, KeepLargestPerValue = 1 });
        Assert.That(result.Components.Select(part => (part.Value, part.Box.X)), Is.EqualTo([(1, 0), (2, 7)]));
    }

    private static Mat Filled(Mat volume, VolumeOptions options)
    {
        int depth = volume.Size(0), height = volume.Size(1), width = volume.Size(2);
        int[] values = Voxels.Values(volume), filled = [.. values];
        bool isDiagonal = options.Connectivity == VoxelConnectivity.Connectivity6;
        using Mat background =
            Voxels.Where(width, height, depth, (x, y, z) => values[At(x, y, z)] == options.Background);
        var other = isDiagonal ? VoxelConnectivity.Connectivity26 : VoxelConnectivity.Connectivity6;
        int[] gaps = FloodFill.Label(background, new VolumeOptions { Connectivity = other });
        foreach (IGrouping<int, int> gap in Enumerable.Range(0, gaps.Length).GroupBy(at => gaps[at]))
        {
            if (gap.Key != 0 && gap.Count() <= options.MaxHoleVolume && !gap.SelectMany(Neighbours).Contains(-1)
                && gap.SelectMany(Neighbours).Where(at => gaps[at] == 0).Select(at => values[at]).Distinct().ToArray()
                    is [int only])
            {
                gap.ToList().ForEach(at => filled[at] = only);
            }
        }

        return Voxels.From(width, height, depth, volume.Type(), (x, y, z) => filled[At(x, y, z)]);

        int At(int x, int y, int z) =>
            (uint)x < width && (uint)y < height && (uint)z < depth ? (((z * height) + y) * width) + x : -1;

        IEnumerable<int> Neighbours(int at) =>
            from z in depth == 1 ? [0] : Enumerable.Range(-1, 3)
            from y in Enumerable.Range(-1, 3)
            from x in Enumerable.Range(-1, 3)
            where isDiagonal || (x * x) + (y * y) + (z * z) == 1
            select At((at % width) + x, (at / width % height) + y, (at / width / height) + z);
    }
}
