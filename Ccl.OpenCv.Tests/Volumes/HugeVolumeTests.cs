namespace Ccl.OpenCv.Tests.Volumes;

/// <summary>The largest volumes. They start on a GPU where there is one, to show that it hands them on.</summary>
[Category("Huge")]
public sealed class HugeVolumeTests
{
    [TestCase(1290, 1290, 1290)]
    [TestCase(1023, 1024, 2050)]
    [TestCase(int.MaxValue, 1, 1)]
    public unsafe void TheMostVoxelsAreMeasuredExactly(int width, int height, int depth)
    {
        Assume.That(
            GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
            Is.AtLeast(8L << 30),
            "This machine has too little memory.");
        using var slice = new Mat(height, width, MatType.CV_8UC1);
        System.Runtime.InteropServices.NativeMemory.Fill(slice.DataPointer, (nuint)width * (nuint)height, 255);
        using var labeler = new ComponentLabeler(CclDevice.All[0]);
        var options = new VolumeOptions { Outputs = LabelOutputs.Stats | LabelOutputs.Mask };
        using VolumeResult result = labeler.Label3D([.. Enumerable.Repeat(slice, depth)], options);

        VolumeComponent all = result.Components.Single();
        Assert.That(
            (all.Box, all.Volume),
            Is.EqualTo((new VoxelBox(0, 0, 0, width, height, depth), (long)width * height * depth)));
        Assert.That(all.Centroid, Is.EqualTo(new Point3d((width - 1) / 2.0, (height - 1) / 2.0, (depth - 1) / 2.0)));
        Assert.That(
            new Span<byte>(result.Mask.DataPointer, (int)all.Volume).ContainsAnyExcept(byte.MaxValue), Is.False);
        Assert.That(result.Device.Backend, Is.EqualTo(CclBackend.Cpu));
    }
}
