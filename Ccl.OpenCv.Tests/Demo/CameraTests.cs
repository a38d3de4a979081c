using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Frames;
using Ccl.OpenCv.Demo.Skin;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>A clip stands in for the camera: when it runs out, the camera has been unplugged.</summary>
internal sealed class CameraTests : CliTest
{
    [Test]
    public void UnpluggingIsReportedAndLeavesWholeFiles()
    {
        Samples.WriteClip(At("clip.avi"), frames: 20);
        using var camera = new CameraSource(new VideoCapture(At("clip.avi")), index: 0);
        using (var session = new SkinSession(
            camera, new SkinSettings { Output = At("out.mp4"), Csv = At("out.csv"), Backend = CclBackend.Cpu }))
        {
            Assert.That(() => session.Run(window: null, frameLimit: null, CancellationToken.None),
                Throws.TypeOf<CommandException>().With.Message.Contain("unplugged"));
        }

        Assert.That(CountFrames("out.mp4"), Is.Positive.And.EqualTo(ReadCsv("out.csv").Count));
    }

    [Test]
    public void ACameraThatSendsNothingIsCalledBusy()
    {
        using var camera = new CameraSource(new VideoCapture(), index: 0);

        Assert.That(camera.Read, Throws.TypeOf<CommandException>().With.Message.Contain("another program"));
    }

    [Test]
    public void ASlowReaderGetsTheNewestFrame()
    {
        using var camera = new CountingCamera(frames: 50);
        using var queue = new FrameQueue(camera);

        Assert.That(camera.Ended.Wait(TimeSpan.FromMinutes(1)), Is.True, "Capture must not wait for the reader.");
        Assert.That(
            queue.TakeAll(CancellationToken.None).Select(frame => frame.At<int>(0, 0)).ToList(), Is.EqualTo([50]));
    }

    private sealed class CountingCamera(int frames) : IFrameSource
    {
        private int count;

        public ManualResetEventSlim Ended { get; } = new();

        public SourceInfo Info { get; } = new(SourceKind.Camera, "counter");

        public Mat Read()
        {
            if (count < frames)
            {
                return new Mat(1, 1, MatType.CV_32SC1, new Scalar(++count));
            }

            Ended.Set();
            return null;
        }

        public void Dispose() => Ended.Dispose();
    }
}
