using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>Each C# block of the pages on volumes and strips, word for word.</summary>
public sealed class VolumeSamples
{
    /// <summary>
    /// A block of 6x5x4 with a value of 200, one of 3x3x3 with 90 against its side, and a speck of 200.
    /// </summary>
    private static Mat Scan() => Voxels.From(20, 12, 8, MatType.CV_8UC1, (x, y, z) => (x, y, z) switch
    {
        ( >= 2 and < 8, >= 3 and < 8, >= 1 and < 5) or (17, 10, 6) => 200,
        ( >= 8 and < 11, >= 3 and < 6, >= 1 and < 4) => 90,
        _ => 0,
    });

    [Test]
    public void AStackFromAFile()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.tif");
        using Mat scan = Scan(), tall = scan.Reshape(1, 8 * 12, 20);
        Mat[] pages = [.. Enumerable.Range(0, 8).Select(z => new Mat(tall, new Rect(0, 12 * z, 20, 12)))];
        Cv2.ImWrite(path, pages);

        Cv2.ImReadMulti(path, out Mat[] slices, ImreadModes.Unchanged);
        using VolumeResult parts =
            slices.GpuConnectedComponents3D(new VolumeOptions { Foreground = PixelRule.Above(128), MinVolume = 10 });
        foreach (VolumeComponent part in parts.Components)
        {
            Console.WriteLine($"{part.Label}: {part.Volume} voxels, from slice {part.Box.Z}, centre {part.Centroid}");
        }

        File.Delete(path);
        Array.ForEach([.. pages, .. slices], mat => mat.Dispose());
        Assert.That(
            parts.Components.Select(part => (part.Box, part.Volume, part.Centroid)),
            Is.EqualTo([(new VoxelBox(2, 3, 1, 6, 5, 4), 120L, new Point3d(4.5, 5, 2.5))]));
    }

    [Test]
    public void ASegmentation()
    {
        using Mat atlas = Scan();
        int z = 1, y = 3, x = 8;

        using var pieces =
            atlas.GpuConnectedComponents3D(
                new VolumeOptions { MultiValued = true, Connectivity = VoxelConnectivity.Connectivity6 });
        var piecesOfValue = pieces.Components.ToLookup(piece => piece.Value);
        int label = pieces.Labels.At<int>(z, y, x);

        Assert.That((piecesOfValue[200].Count(), piecesOfValue[90].Single().Label, label), Is.EqualTo((2, 2, 2)));
    }

    [Test]
    public void VoxelsInMemory()
    {
        using Mat scan = Scan();
        short[] hounsfield = Array.ConvertAll(Voxels.Values(scan), value => (short)((10 * value) - 1000));
        int width = 20, height = 12, depth = 8;

        using var labeler = new ComponentLabeler();
        var bone =
            new VolumeOptions { Foreground = PixelRule.Above(300), KeepLargest = 1, Outputs = LabelOutputs.Stats };
        using VolumeResult largest = labeler.Label3D(hounsfield, width, height, depth, labels: [], bone);

        Assert.That(largest.Components.Single().Volume, Is.EqualTo(120));
    }

    [Test]
    public void ABelt()
    {
        // A dark bar that crosses a cut, a speck, and a bar that reaches the last row.
        using var image = new Mat(40, 64, MatType.CV_8UC1, Scalar.All(220));
        Rect[] marks = [new(5, 6, 4, 12), new(30, 3, 1, 1), new(40, 30, 3, 10)];
        Array.ForEach(marks, mark => Cv2.Rectangle(image, mark, Scalar.All(10), -1));
        Mat[] strips = [.. Enumerable.Range(0, 4).Select(i => new Mat(image, new Rect(0, 10 * i, 64, 10)))];
        int width = 64;

        using var belt = new StripLabeler(width, new StripOptions { Foreground = PixelRule.AtMost(60), MinArea = 20 });
        List<StripComponent> defects = [];
        foreach (Mat strip in strips)
        {
            defects.AddRange(belt.Push(strip));
        }

        defects.AddRange(belt.Finish());

        Array.ForEach(strips, strip => strip.Dispose());
        Assert.That(
            defects.Select(defect => (defect.Top, defect.Height, defect.Area)),
            Is.EqualTo([(6L, 12L, 48L), (30L, 10L, 30L)]));
    }
}
