using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Gpu;

/// <summary>
/// Another thread overwrites the pixels all the while. A named GPU throws if host and device disagree.
/// </summary>
[TestFixtureSource(typeof(Target), nameof(Target.Gpus))]
public sealed class CameraTests(Target target)
{
    private const int Frames = 30;

    [Test]
    public void AChangingImageIsLabeledAsOneFrame([Values] bool multiValued)
    {
        using Mat image = Patterns.Noise(160, 90, 0.5);
        using var result = new LabelResult();
        var options = new LabelOptions { MultiValued = multiValued };
        WhileOverwriting(image, labeler =>
        {
            Assert.That(labeler.Label(image, options, result).Device, Is.SameAs(target.Device));
            Assert.That(
                result.Components.Sum(component => component.Area), Is.EqualTo(Cv2.CountNonZero(result.Labels)));
            Assert.That(multiValued && result.Components.Any(component => component.Value == 0), Is.False);
        });
    }

    [Test]
    public void AChangingVolumeIsLabeledAsOneFrame([Values] bool multiValued)
    {
        using Mat volume = Voxels.Noise(70, 20, 8, 0.5);
        using var result = new VolumeResult();
        var options = new VolumeOptions { MultiValued = multiValued };
        WhileOverwriting(volume, labeler =>
        {
            Assert.That(labeler.Label3D(volume, options, result).Device, Is.SameAs(target.Device));
            int labeled = Voxels.Values(result.Labels).Count(label => label != 0);
            Assert.That(result.Components.Sum(component => component.Volume), Is.EqualTo(labeled));
            Assert.That(multiValued && result.Components.Any(component => component.Value == 0), Is.False);
        });
    }

    private void WhileOverwriting(Mat pixels, Action<ComponentLabeler> call)
    {
        using ComponentLabeler labeler = target.Open();
        using var stop = new CancellationTokenSource();
        var camera = new Thread(() =>
        {
            var random = new Random(1);
            for (Span<byte> bytes = Voxels.Of<byte>(pixels); !stop.IsCancellationRequested;)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(3);
            }
        });
        camera.Start();
        try
        {
            for (int frame = 0; frame < Frames; frame++)
            {
                call(labeler);
            }
        }
        finally
        {
            stop.Cancel();
            camera.Join();
        }
    }
}
