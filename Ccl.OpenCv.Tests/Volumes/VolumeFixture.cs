using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Volumes;

/// <summary>Calls on volumes, each of which asserts which device answered.</summary>
public abstract class VolumeFixture(Target target) : TargetFixture(target)
{
    protected static Mat Slice(Mat volume, int z) =>
        Mat.FromPixelData(volume.Size(1), volume.Size(2), volume.Type(), volume.Ptr(z), volume.Step(1));

    protected VolumeResult Label3D(Mat volume, VolumeOptions options, VolumeResult reuse = null) =>
        FromTarget(Labeler.Label3D(volume, options, reuse));

    protected VolumeResult FromTarget(VolumeResult result)
    {
        Assert.That(result.Device, Is.SameAs(Target.Device), result.FallbackReason);
        return result;
    }
}
