using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;
using Range = OpenCvSharp.Range;

namespace Ccl.OpenCv.Tests.Volumes;

public sealed class VolumeTests(Target target) : VolumeFixture(target)
{
    private static readonly VoxelConnectivity[] Connectivities = Enum.GetValues<VoxelConnectivity>();

    private static readonly Gen<VolumeOptions> Selections = Gen.Select(
        Gen.OneOf(Connectivities),
        Gen.OneOf(0L, 0, 0, 2, 9),
        Gen.OneOf(long.MaxValue, long.MaxValue, long.MaxValue, 40),
        Gen.Int[0, 4],
        Gen.OneOf<int?>(null, null, null, 1, 5),
        Gen.OneOf(1, 2, 3, 3, 3, 4, 7),
        (connectivity, min, max, border, largest, outputs) => new VolumeOptions
        {
            Connectivity = connectivity,
            MinVolume = min,
            MaxVolume = max,
            ExcludeBorder = border == 0,
            KeepLargest = largest,
            Outputs = (LabelOutputs)outputs,
        });

    // Sizes on both sides of a word and of a GPU's tile, and densities round each connectivity's percolation threshold.
    private static readonly Gen<(int Width, int Height, int Depth, double Density, int Grain, int Seed)> Shapes =
        Gen.Select(
        Gen.OneOf(Gen.Int[1, 4], Gen.Int[1, 70], Gen.OneOf(63, 64, 65, 128, 129), Gen.Int[120, 200]),
        Gen.OneOf(Gen.Int[1, 4], Gen.Int[1, 12], Gen.Int[14, 36]),
        Gen.OneOf(Gen.Int[1, 3], Gen.Int[2, 9]),
        Gen.OneOf(Gen.Double[0.04, 0.35], Gen.Double[0.04, 1]),
        Gen.OneOf(1, 1, 2, 3),
        Gen.Int[0, 1 << 30]);

    [Test]
    public void MasksMatchAFloodFill()
    {
        using var reuse = new VolumeResult();
        Gen.Select(Shapes, Selections).Seeded(120, sample =>
        {
            ((int width, int height, int depth, double density, int grain, int seed), VolumeOptions options) = sample;
            using Mat volume = Voxels.Noise(width, height, depth, density, grain, seed);
            Label3D(volume, options, reuse).AssertMatches(volume, options);
        });
    }

    [Test]
    public void ValuesMatchAFloodFill([Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int type)
    {
        // Values that differ only in their top byte, so that a truncated comparison shows.
        int step = type == MatType.CV_8U ? 25 : type == MatType.CV_16U ? 0x1900 : -0x0B000000;
        using var reuse = new VolumeResult();
        Gen.Select(Shapes, Selections, Gen.OneOf<int?>(0, step, null), Gen.OneOf(2, 3, 6, 10)).Seeded(30, sample =>
        {
            ((int width, int height, int depth, _, int grain, int seed), VolumeOptions selection, int? background,
                int values) = sample;
            using Mat volume = Voxels.From(
                width, height, depth, type,
                    (x, y, z) =>
                        step * (int)(values * Voxels.Chance((x + z) / grain, (y + z) / grain, z / grain, seed + type)));
            VolumeOptions options = selection with { MultiValued = true, Background = background };
            Label3D(volume, options, reuse).AssertMatches(volume, options);
        });
    }

    /// <summary>
    /// Every pair of neighbours, alone, across the borders of words and tiles, so that no other path can hide a missed
    /// one.
    /// </summary>
    [Test]
    public void EachNeighbourTouchesAsItsConnectivitySays(
        [Values] VoxelConnectivity connectivity, [Values] bool multiValued)
    {
        (int X, int Y)[] places = [(5, 5), (63, 9), (64, 15), (127, 16), (128, 31), (31, 32)];
        using Mat volume = Voxels.Where(131, 34, 27 * 4, (x, y, z) => places.Any(place =>
        {
            (int X, int Y, int Z) offset = (x - place.X, y - place.Y, (z % 4) - 1),
            step = ((z / 4 % 3) - 1, (z / 12 % 3) - 1, (z / 36) - 1);
            return offset == (0, 0, 0) || offset == step;
        }));
        using VolumeResult result =
            Label3D(volume, new VolumeOptions { Connectivity = connectivity, MultiValued = multiValued });
        Assert.That(result.Components.Count(part => part.Volume == 2), Is.EqualTo(places.Length * (int)connectivity));
        Assert.That(result.Count - 1, Is.EqualTo(places.Length * (53 - (int)connectivity)));
    }

    [Test]
    public void TheEndOfASliceDoesNotTouchTheStartOfTheNext(
        [Values] VoxelConnectivity connectivity, [Values] bool multiValued)
    {
        using Mat volume = Voxels.Where(70, 16, 5, (_, y, _) => y is 0 or 15);
        using VolumeResult result =
            Label3D(volume, new VolumeOptions { Connectivity = connectivity, MultiValued = multiValued });
        Assert.That(
            result.Components.Select(part => part.Box),
            Is.EqualTo(new VoxelBox[] { new(0, 0, 0, 70, 1, 5), new(0, 15, 0, 70, 1, 5) }));
    }

    /// <summary>
    /// Slices that are linked a part at a time, rows that are parts by themselves, and a chain through many slices.
    /// </summary>
    [TestCase(2, 8300, 3)]
    [TestCase(132_000, 3, 2)]
    [TestCase(2, 2, 9000)]
    public void LongShapesMatchAFloodFill(int width, int height, int depth)
    {
        // Noise where the parts meet and at the far end of the rows, and a rod through all slices.
        using Mat volume = Voxels.From(width, height, depth, MatType.CV_8UC1, (x, y, z) =>
            x + y == 0 ? 1
            : x < width - 700 || (y + 40) % 4096 > 80 ? 0
            : (int)(5 * Voxels.Chance(x, y, z, 1) * Voxels.Chance(x, y, z, 2) * Voxels.Chance(x, y, z, 3)));
        foreach (VolumeOptions options in (VolumeOptions[])[new(), new() { MultiValued = true }])
        {
            using VolumeResult result = Label3D(volume, options);
            result.AssertMatches(volume, options);
        }
    }

    [Test]
    public void RunsOfManyWordsMatchAFloodFill([Values] VoxelConnectivity connectivity, [Values] bool multiValued)
    {
        using Mat volume = Voxels.From(900, 9, 5, MatType.CV_8UC1, (x, y, z) =>
        {
            // Each row is cut into lengths of its own. Half the rows are cut at the ends of words.
            int length = (64 * (1 + (int)(4 * Voxels.Chance(0, y, z, 1)))) + ((y + z) % 2 * 23);
            return Voxels.Chance(x / length, y, z, 2) < (multiValued ? 0.4 : 0.75)
                ? 0
                : 1 + (int)(3 * Voxels.Chance(x / length, y, z, 3));
        });
        var options = new VolumeOptions { Connectivity = connectivity, MultiValued = multiValued };
        using VolumeResult result = Label3D(volume, options);
        result.AssertMatches(volume, options);
    }

    [Test]
    public void HundredsOfFibresThroughEverySliceAreMeasured()
    {
        using Mat volume = Voxels.Where(60, 30, 8, (x, y, _) => x % 2 == 0 && y % 2 == 0);
        using VolumeResult result = Label3D(volume, new VolumeOptions());
        result.AssertMatches(volume, new VolumeOptions());
    }

    [Test]
    public void ASingleSliceGivesTheImagesAnswerInRasterOrder(
        [Values] VoxelConnectivity connectivity, [Values] bool excludeBorder)
    {
        using Mat image = Patterns.Noise(150, 60, 0.4), volume = image.Reshape(1, 1, 60, 150);
        var order = new LabelOptions
        {
            Connectivity = connectivity == VoxelConnectivity.Connectivity6 ? Four : Eight,
            Algorithm = ConnectedComponentsAlgorithmsTypes.SAUF,
            ExcludeBorder = excludeBorder,
        };
        using LabelResult expected = Label(image, order);
        foreach (Mat input in (Mat[])[volume, image])
        {
            using VolumeResult result =
                Label3D(input, new VolumeOptions { Connectivity = connectivity, ExcludeBorder = excludeBorder });
            Assert.That(Voxels.Of<int>(result.Labels).SequenceEqual(Voxels.Of<int>(expected.Labels)));
            Assert.That(
                result.Components.Select(part => (part.Box, part.Volume, part.Centroid)),
                Is.EqualTo(expected.Components.Select(part =>
                    (new VoxelBox(part.Box.X, part.Box.Y, 0, part.Box.Width, part.Box.Height, 1),
                    (long)part.Area,
                    new Point3d(part.Centroid.X, part.Centroid.Y, 0)))));
        }
    }

    [Test]
    public void ViewsAndSlicesAreReadInPlace([Values] bool multiValued)
    {
        using Mat whole = Voxels.From(
            90, 20, 8, MatType.CV_8UC1, (x, y, z) => (int)(1.6 * Voxels.Chance(x, y, z, 1) * (1 + (x / 40))));
        using Mat view = whole.SubMat(new Range(1, 7), new Range(2, 19), new Range(3, 81)), packed = view.Clone();
        var options = new VolumeOptions { MultiValued = multiValued, Connectivity = VoxelConnectivity.Connectivity6 };
        using VolumeResult result = Label3D(view, options);
        result.AssertMatches(packed, options);

        // Every other slice has padded rows.
        Mat[] slices = [.. Enumerable.Range(0, 6).Select(z => Slice(z % 2 == 0 ? view : packed, z))];
        FromTarget(Labeler.Label3D(slices, options, result)).AssertMatches(packed, options);
        Array.ForEach(slices, slice => slice.Dispose());
    }

    [Test]
    public void ARuleGivesWhatItsMaskWould(
        [Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_16S, MatType.CV_32F)] int type)
    {
        using Mat grey = Voxels.From(75, 9, 6, MatType.CV_8UC1, (x, y, z) => (int)(256 * Voxels.Chance(x, y, z, 1))),
            volume = new();
        grey.ConvertTo(volume, type);
        (PixelRule, Func<int, bool>)[] rules =
        [
            (PixelRule.Above(230), value => value > 230),
            (PixelRule.AtMost(20), value => value <= 20),
            (PixelRule.InRange(Scalar.All(100), Scalar.All(120)), value => value is >= 100 and <= 120),
        ];
        foreach ((PixelRule rule, Func<int, bool> test) in rules)
        {
            using Mat mask = Voxels.Where(75, 9, 6, (x, y, z) => test(grey.At<byte>(z, y, x)));
            using VolumeResult result = Label3D(volume, new VolumeOptions { Foreground = rule });
            result.AssertMatches(mask, new VolumeOptions());
        }
    }

    [Test]
    public void ItsOwnLabelsCanBeTheNextInput()
    {
        using Mat volume = Voxels.Noise(70, 9, 7, 0.1);
        using VolumeResult result = Label3D(volume, new VolumeOptions());
        using Mat labels = result.Labels.Clone();
        var options = new VolumeOptions { MultiValued = true, Connectivity = VoxelConnectivity.Connectivity6 };
        Label3D(result.Labels, options, result).AssertMatches(labels, options);
    }

    [TestCase(0, 3, 4)]
    [TestCase(3, 0, 4)]
    [TestCase(3, 4, 0)]
    [TestCase(3, 4, 5)]
    public void AVolumeWithNoForegroundHasOnlyTheBackground(int width, int height, int depth)
    {
        using Mat volume = Voxels.Where(width, height, depth, (_, _, _) => false);
        using VolumeResult result = Label3D(volume, new VolumeOptions { ExcludeBorder = true });
        Assert.That(
            (result.Count, result.Components.Count, result.Labels.Total()),
            Is.EqualTo((1, 0, (long)width * height * depth)));
        Assert.That(Voxels.Of<int>(result.Labels).ContainsAnyExcept(0), Is.False);
    }

    [Test]
    public void AnEmptyMatHasOnlyTheBackground()
    {
        using var empty = new Mat();
        using VolumeResult result = Label3D(empty, new VolumeOptions());
        Assert.That((result.Count, result.Labels.Empty()), Is.EqualTo((1, true)));
    }

    [Test]
    public void SpansGiveWhatMatsDo()
    {
        using Mat bytes = Voxels.From(67, 5, 4, MatType.CV_8UC1, (x, y, z) => (int)(5 * Voxels.Chance(x, y, z, 1)));
        var options = new VolumeOptions
        {
            MultiValued = true,
            MinVolume = 2,
            Outputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask,
        };
        using VolumeResult expected = Label3D(bytes, options), result = new();
        int[] values = Voxels.Values(bytes), labels = new int[values.Length];
        byte[] mask = new byte[values.Length];
        Check(Labeler.Label3D(Voxels.Of<byte>(bytes), 67, 5, 4, labels, options, result, mask));
        Check(
            Labeler.Label3D(Array.ConvertAll(values, value => (ushort)value), 67, 5, 4, labels, options, result, mask));
        Check(Labeler.Label3D(values, 67, 5, 4, labels, options, result, mask));

        Labeler.Label3D(Array.ConvertAll(values, value => (short)(value - 1000)), 67, 5, 4, labels,
            new() { Foreground = PixelRule.Above(-997) }, result);
        Assert.That(
            FromTarget(result).Components.Sum(part => part.Volume), Is.EqualTo(values.Count(value => value == 4)));

        void Check(VolumeResult actual)
        {
            Assert.That(FromTarget(actual).Components.SequenceEqual(expected.Components));
            Assert.That(
                Voxels.Of<int>(expected.Labels).SequenceEqual(labels)
                    && Voxels.Of<byte>(expected.Mask).SequenceEqual(mask));
            Array.Clear(labels);
            Array.Clear(mask);
        }
    }
}
