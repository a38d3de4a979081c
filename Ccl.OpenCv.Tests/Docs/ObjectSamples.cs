using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The recipes for touching cells, words and cleaning a volume, word for word, and their pictures.</summary>
public sealed class ObjectSamples
{
    [Test]
    public void TouchingCells()
    {
        (int X, int Y, int Radius)[] discs =
        [
            (26, 28, 15), (51, 34, 14), (36, 55, 13), (104, 24, 14), (127, 33, 13), (28, 96, 12),
            (82, 84, 16), (108, 94, 14), (131, 83, 13),
        ];
        using Mat grey = new(120, 160, MatType.CV_8UC1, Scalar.All(20));
        Array.ForEach(discs, disc => grey.Circle(disc.X, disc.Y, disc.Radius, Scalar.All(190), -1));
        Array.ForEach(discs[4..7], disc => grey.Circle(disc.X + 2, disc.Y - 1, 2, Scalar.All(60), -1));
        grey.Circle(140, 58, 1, Scalar.All(190), -1);

        var options = new LabelOptions
        {
            Foreground = PixelRule.Above(90),
            FillHoles = true,
            SplitTouching = 1,
            MinArea = 20,
        };
        using var cells = grey.GpuConnectedComponents(options);
        int count = cells.Components.Count;

        using LabelResult clumps = grey.GpuConnectedComponents(options with { SplitTouching = null });
        Assert.That((clumps.Components.Count, count), Is.EqualTo((4, 9)));
        Assert.That(
            discs.Select(disc => cells.Components.Min(cell => cell.Centroid.DistanceTo(new Point2d(disc.X, disc.Y)))),
            Is.All.LessThan(2));
        new RecipePicture("touching-cells")
            .Add("Grey", grey)
            .Add("SplitTouching = 1", cells, pen => cells.Components.ToList().ForEach(cell => pen.Cross(cell.Centroid)))
            .Check();
    }

    [Test]
    public void WhereTheSplitFails()
    {
        using Mat mask = Patterns.Where(160, 120, (x, y) =>
            (Math.Abs(x - 80) < 66 && Math.Abs(y - 24) < 8 + (2 * Math.Cos((x - 80) / 7.5)))
            || (double.Hypot(x - 42, y - 80) < 26 && double.Hypot(x - 42, Math.Abs(y - 80) - 20) > 10)
            || double.Hypot(Math.Abs(x - 116) - 5, y - 80) < 23);
        using LabelResult pieces = mask.GpuConnectedComponents(new LabelOptions { SplitTouching = 1 });
        Assert.That(
            pieces.Components.CountBy(piece => piece.Box.Y < 40 ? "rod" : piece.Box.X < 80 ? "dented" : "pair")
                .ToDictionary(),
            Is.EquivalentTo(new Dictionary<string, int> { ["rod"] = 3, ["dented"] = 2, ["pair"] = 1 }));
        new RecipePicture("split-limits").Add("A rod, a dented disc, and two discs", mask)
            .Add("SplitTouching = 1", pieces).Check();
    }

    [Test]
    public void Words()
    {
        string[] lines = ["letters join into", "words if the gap", "is narrow enough"];
        using Mat page = new(150, 320, MatType.CV_8UC1, Scalar.All(235));
        foreach ((int i, string line) in lines.Index())
        {
            page.PutText(line, new Point(14, 38 + (44 * i)), HersheyFonts.HersheySimplex, 1, Scalar.All(30), 2);
        }

        var options = new LabelOptions { Foreground = PixelRule.AtMost(128), JoinWithin = new Size(6, 3) };
        using var words = page.GpuConnectedComponents(options);
        Rect[] boxes = [.. words.Components.Select(word => word.Box)];

        Assert.That(boxes, Has.Length.EqualTo(lines.Sum(line => line.Split().Length)));
        new RecipePicture("words")
            .Add("Page", page)
            .Add("JoinWithin = (6, 3)", words, pen => Array.ForEach(boxes, box => pen.Box(Rect.Inflate(box, 2, 2))))
            .Check();
    }

    [Test]
    public void CleanAVolume()
    {
        using Mat ball = Voxels.Where(3, 3, 3, (x, y, z) => Math.Abs(x - 1) + Math.Abs(y - 1) + Math.Abs(z - 1) <= 1);
        using Mat predicted = Voxels.Where(160, 120, 41, (x, y, z) =>
        {
            bool Near(int cx, int cy, int radius) => double.Hypot(double.Hypot(x - cx, y - cy), z - 20) < radius;
            bool isOrgan = double.Hypot(double.Hypot((x - 62) / 48.0, (y - 62) / 40.0), (z - 20) / 18.0) < 1;
            bool isHole = Near(74, 66, 10) || Near(40, 50, 4) || Near(44, 78, 3) || Near(70, 38, 2);
            bool isThread = z == 20 && y == 50 && x is > 90 and < 135;
            return (isOrgan && !isHole) || isThread || Near(138, 50, 9) || Voxels.Chance(x, y, z, 1) < 0.002;
        });

        var clean = new VolumeOptions
        {
            Foreground = PixelRule.NonZero.Open(ball),
            FillHoles = true,
            MaxHoleVolume = 500,
            KeepLargest = 1,
            Outputs = LabelOutputs.Mask,
        };
        using VolumeResult organ = predicted.GpuConnectedComponents3D(clean);

        using Mat before = MiddleSlice(predicted), after = MiddleSlice(organ.Mask);
        Point[] pores = [new(40, 50), new(44, 78), new(70, 38)], rest = [new(74, 66), new(120, 50), new(138, 50)];
        Assert.That(pores.Select(at => after.At<byte>(at.Y, at.X)), Is.All.EqualTo(255));
        Assert.That(rest.Select(at => after.At<byte>(at.Y, at.X)), Is.All.Zero);
        new RecipePicture("clean-volume").Add("The middle slice", before).Add("Cleaned", after).Check();
    }

    [Test]
    public void CleanAVolumeOfClasses()
    {
        // Two slabs of 8x8x8, each with a hole, and a stray of the first class.
        using Mat classes = Voxels.From(20, 8, 8, MatType.CV_8UC1, (x, y, z) =>
            (x % 8, y, z) == (4, 4, 4) ? 0 : x < 16 ? 1 + (x / 8) : (x, y, z) == (18, 1, 1) ? 1 : 0);

        var tidy = new VolumeOptions { MultiValued = true, FillHoles = true, KeepLargestPerValue = 1 };
        using VolumeResult organs = classes.GpuConnectedComponents3D(tidy);

        Assert.That(organs.Components.Select(organ => (organ.Value, organ.Volume)), Is.EqualTo([(1, 512L), (2, 512L)]));
    }

    private static Mat MiddleSlice(Mat volume) =>
        Mat.FromPixelData(volume.Size(1), volume.Size(2), volume.Type(), volume.Ptr(volume.Size(0) / 2));
}
