using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>A live camera. It has no end, so a missing frame is a fault.</summary>
internal sealed class CameraSource(VideoCapture capture, int index) : IFrameSource
{
    private bool hasDelivered;

    public SourceInfo Info { get; } = new(SourceKind.Camera, $"camera-{index}", capture.Fps);

    /// <summary>Null if there is no such camera.</summary>
    /// <exception cref="CommandException">It is there, but cannot be used.</exception>
    public static CameraSource? Open(int index)
    {
        // OpenCV reads the hundreds as the number of a capture API.
        if (index >= 100)
        {
            return null;
        }

        var capture = new VideoCapture(index);
        if (capture.IsOpened())
        {
            return new CameraSource(capture, index);
        }

        capture.Dispose();
        string node = $"/dev/video{index}";
        return OperatingSystem.IsLinux() && File.Exists(node)
            ? throw new CommandException(
                $"Camera {index} cannot be opened: another program is using it, or you may not read {node}.")
            : null;
    }

    public Mat Read()
    {
        Mat frame = capture.ReadFrame() ?? throw new CommandException(hasDelivered
            ? $"Camera {index} stopped sending pictures: it may have been unplugged."
            : $"Camera {index} sends no pictures: another program may be using it.");
        hasDelivered = true;
        return frame;
    }

    public void Dispose() => capture.Dispose();
}
