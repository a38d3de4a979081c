using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Robustness;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Volumes;

public sealed class VolumeInputTests
{
    private static IEnumerable<TestCaseData> Nonsense =>
    [
        new(new VolumeOptions { Connectivity = (VoxelConnectivity)8 }, "6, 18 or 26"),
        new(new VolumeOptions { Outputs = (LabelOutputs)8 }, "only Labels, Stats and Mask"),
        new(new VolumeOptions { MinVolume = -1 }, "MinVolume is -1"),
        new(new VolumeOptions { MaxVolume = -1 }, "MaxVolume is -1"),
        new(new VolumeOptions { MinVolume = 3, MaxVolume = 2 }, "nothing could be kept"),
        new(new VolumeOptions { KeepLargest = 0 }, "KeepLargest is 0"),
        new(new VolumeOptions { Background = 1 }, "needs MultiValued"),
        new(new VolumeOptions { MultiValued = true, Background = 256 }, "8 bits cannot hold"),
        new(
            new VolumeOptions { MultiValued = true, Foreground = PixelRule.NonZero },
            "cannot be used with MultiValued"),
    ];

    [TestCaseSource(nameof(Nonsense))]
    public void NonsenseOptionsAreNamed(VolumeOptions options, string message)
    {
        using Mat volume = Voxels.Noise(4, 4, 4, 0.5);
        AssertRefused(() => volume.GpuConnectedComponents3D(options), message);
    }

    [Test]
    public void MorphologyIsRefused()
    {
        using Mat volume = Voxels.Noise(4, 4, 4, 0.5), brush = new(3, 3, MatType.CV_8UC1, Scalar.All(1));
        AssertRefused(
            () => volume.GpuConnectedComponents3D(new VolumeOptions { Foreground = PixelRule.NonZero.Open(brush) }),
            "two-dimensional");
    }

    [Test]
    public void AVolumeOfTheWrongKindIsRefused()
    {
        using Mat floats = new([2, 2, 2], MatType.CV_32FC1), colours = new([2, 2, 2], MatType.CV_8UC3),
            series = new([2, 2, 2, 2], MatType.CV_8UC1);
        AssertRefused(() => floats.GpuConnectedComponents3D(), "CV_32FC1, but a mask");
        AssertRefused(
            () => floats.GpuConnectedComponents3D(new VolumeOptions { MultiValued = true }),
            "CV_32FC1, but a MultiValued");
        AssertRefused(() => colours.GpuConnectedComponents3D(), "3 channels");
        AssertRefused(
            () => colours.GpuConnectedComponents3D(new VolumeOptions { Foreground = PixelRule.Above(1) }), "CV_8UC3");
        AssertRefused(() => series.GpuConnectedComponents3D(), "4 dimensions");
    }

    [Test]
    public void SlicesThatDifferAreRefusedAndTheResultKept()
    {
        using Mat slice = new(3, 4, MatType.CV_8UC1, Scalar.All(1)), wider = new(3, 5, MatType.CV_8UC1),
            deeper = new(3, 4, MatType.CV_16UC1);
        using Mat volume = new([2, 3, 4], MatType.CV_8UC1), disposed = new();
        disposed.Dispose();
        using VolumeResult result = new[] { slice, slice }.GpuConnectedComponents3D();
        AssertRefused(
            () => new[] { slice, slice, wider }.GpuConnectedComponents3D(reuse: result),
            "Slice 2 is 5x3, but slice 0 is 4x3");
        AssertRefused(
            () => new[] { slice, deeper }.GpuConnectedComponents3D(reuse: result),
            "Slice 1 is CV_16UC1, but slice 0 is CV_8UC1");
        AssertRefused(
            () => new[] { slice, volume }.GpuConnectedComponents3D(reuse: result), "Slice 1 has 3 dimensions");
        AssertRefused(() => new[] { slice, null }.GpuConnectedComponents3D(reuse: result), "Slice 1 is null");
        AssertRefused(() => Array.Empty<Mat>().GpuConnectedComponents3D(reuse: result), "no slices");
        Assert.That(() => new[] { slice, disposed }.GpuConnectedComponents3D(),
            Throws.TypeOf<ObjectDisposedException>().With.Message.Contains("Slice 1"));
        Assert.That(() => disposed.GpuConnectedComponents3D(), Throws.TypeOf<ObjectDisposedException>());
        Assert.That(result.Components.Single().Volume, Is.EqualTo(24));
    }

    [Test]
    public void AVolumePastTheLimitIsRefusedUnread()
    {
        using var slice = new Mat(1024, 1024, MatType.CV_8UC1);
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        AssertRefused(
            () => labeler.Label3D([.. Enumerable.Repeat(slice, 2048)]), "2147483648 voxels; the limit is 2147483647");
        AssertRefused(() => labeler.Label3D(new byte[1], 1 << 22, 1 << 21, 1 << 21, []), "18446744073709551616 voxels");
    }

    [Test]
    public void ShortSpansAreRefused()
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        AssertRefused(() => labeler.Label3D(new byte[23], 2, 3, 4, new int[24]), "has 23 elements");
        AssertRefused(() => labeler.Label3D(new byte[24], 2, 3, 4, new int[23]), "labels span has 23");
        AssertRefused(() => labeler.Label3D(new byte[24], 2, -3, -4, new int[24]), "height");
        AssertRefused(
            () => labeler.Label3D(
                new byte[24], 2, 3, 4, new int[24],
                new VolumeOptions { Outputs = LabelOutputs.Stats }), "VolumeOptions");
    }

    [Test]
    public void AResultSaysWhatItLacks()
    {
        using Mat volume = Voxels.Noise(4, 4, 4, 1);
        var result = new VolumeResult();
        Assert.That(() => result.Count, Throws.InvalidOperationException.With.Message.Contains("no answer"));
        volume.GpuConnectedComponents3D(new VolumeOptions { Outputs = LabelOutputs.Stats }, result);
        Assert.That(() => result.Labels, Throws.InvalidOperationException.With.Message.Contains("LabelOutputs.Labels"));
        Assert.That(
            () => result.Components[0].Value, Throws.InvalidOperationException.With.Message.Contains("MultiValued"));
        Assert.That(() => result.Components[1], Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(
            volume.GpuConnectedComponents3D(new VolumeOptions { MinVolume = 1L << 32 }, result).Count, Is.EqualTo(1));
        result.Dispose();
        Assert.That(() => volume.GpuConnectedComponents3D(reuse: result), Throws.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void NoByteOutsideARowIsRead(
        [Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int type, [Values] bool atEnd)
    {
        using var memory = new GuardedMemory();
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        foreach (int width in (int[])[1, 17, 63, 64, 65, 66, 128, 129])
        {
            using Mat volume = Voxels.From(width, 4, 3, type, (x, y, z) => (int)(4 * Voxels.Chance(x, y, z, width)));
            using Mat flat = volume.Reshape(1, 12, width), guarded = memory.Mat(12, width, type, atEnd);
            flat.CopyTo(guarded);
            Mat[] slices = [.. Enumerable.Range(0, 3).Select(z => new Mat(guarded, new Rect(0, 4 * z, width, 4)))];
            var options = new VolumeOptions { MultiValued = type != MatType.CV_8U || width % 2 == 0 };
            using VolumeResult result = labeler.Label3D(slices, options);
            result.AssertMatches(volume, options);
            Array.ForEach(slices, slice => slice.Dispose());
        }
    }

    [TestCase(8192, 4)]
    [TestCase(512, 1024)]
    public void ScratchMemoryFollowsTheRuns(int side, int depth)
    {
        using var slice = new Mat(side, side, MatType.CV_8UC1, Scalar.All(0));
        Cv2.Circle(slice, 200, 200, 10, Scalar.All(200), -1);
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        var options = new VolumeOptions { Foreground = PixelRule.Above(128), Outputs = LabelOutputs.Stats };
        using VolumeResult result = labeler.Label3D([.. Enumerable.Repeat(slice, depth)], options);
        Assert.That(result.Components.Single().Volume, Is.EqualTo(depth * slice.CountNonZero()));

        // A bit for each voxel would be 32 MB.
        long forRuns = 72L * 21 * depth, forThreads = (5L << 19) * Math.Max(1, Cv2.GetNumThreads());
        Assert.That(labeler.RetainedBytes, Is.LessThan(forRuns + forThreads));
    }

    [Test]
    public void AWarmSpanCallAllocatesNothing()
    {
        using Mat volume = Voxels.Noise(40, 30, 20, 0.1);
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var result = new VolumeResult();
        byte[] voxels = Voxels.Of<byte>(volume).ToArray();
        int[] labels = new int[voxels.Length];
        long bytes = Allocations.OfWarmCall(() => labeler.Label3D(voxels, 40, 30, 20, labels, reuse: result));
        Assert.That(bytes, Is.Zero);
    }

    private static void AssertRefused(Func<VolumeResult> call, string message) =>
        Assert.That(() => call(), Throws.InstanceOf<ArgumentException>().With.Message.Contains(message));
}
