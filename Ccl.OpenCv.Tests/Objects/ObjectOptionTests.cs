using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using Size = OpenCvSharp.Size;

namespace Ccl.OpenCv.Tests.Objects;

public sealed class ObjectOptionTests
{
    private static IEnumerable<TestCaseData> Faults =>
    [
        new(new LabelOptions { SplitTouching = -0.5 }, "SplitTouching is -0.5"),
        new(new LabelOptions { SplitTouching = double.NaN }, "SplitTouching is NaN"),
        new(new LabelOptions { SplitTouching = double.NegativeInfinity }, "a depth must be 0 or more"),
        new(new LabelOptions { JoinWithin = new Size(-1, 0) }, "JoinWithin is -1x0"),
        new(new LabelOptions { JoinWithin = new Size(3, -2) }, "JoinWithin is 3x-2"),
        new(new LabelOptions { JoinWithin = new Size(0, 0), SplitTouching = 0 }, "cannot be used with JoinWithin"),
        new(
            new LabelOptions { JoinWithin = new Size(1, 1), Connectivity = PixelConnectivity.Connectivity4 },
            "4-connectivity"),
    ];

    private static IEnumerable<TestCaseData> VolumeFaults =>
    [
        new(new VolumeOptions { FillHoles = true, MaxHoleVolume = -1 }, "MaxHoleVolume is -1"),
        new(new VolumeOptions { MaxHoleVolume = 5 }, "unless FillHoles"),
        new(new VolumeOptions { FillHoles = true, MultiValued = true, Background = null }, "no Background"),
        new(new VolumeOptions { KeepLargestPerValue = 1 }, "needs MultiValued"),
        new(new VolumeOptions { KeepLargestPerValue = 0, MultiValued = true }, "KeepLargestPerValue is 0"),
    ];

    [TestCaseSource(nameof(Faults))]
    public void AnImagesOptionIsRefusedWithItsCause(LabelOptions options, string cause)
    {
        using Mat mask = Oracle.Parse("101");
        Assert.That(() => mask.GpuConnectedComponents(options), Throws.ArgumentException.With.Message.Contains(cause));
    }

    [TestCaseSource(nameof(VolumeFaults))]
    public void AVolumesOptionIsRefusedWithItsCause(VolumeOptions options, string cause)
    {
        using Mat volume = Voxels.Noise(3, 3, 3, 0.5);
        Assert.That(
            () => volume.GpuConnectedComponents3D(options), Throws.ArgumentException.With.Message.Contains(cause));
    }
}
