using Ccl.Files.Disk;
using Ccl.Files.Reading;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>A video file.</summary>
internal sealed class VideoSource : IFrameSource
{
    private const string NotVideo = "it is not a picture or a video, or is truncated or damaged";

    // Many containers give only a duration, which a sound track may stretch a little.
    private const double SlackSeconds = 0.5;

    private readonly string path;
    private readonly VideoCapture capture;
    private int framesRead;
    private double secondsRead;

    public VideoSource(string path)
    {
        this.path = path;
        using (FileStream file = InputFile.Open(path))
        {
            if (ForeignFormats.DescribeUnlessVideo(file, path) is { } foreign)
            {
                throw InputFile.Unreadable(path, foreign);
            }
        }

        // A full path cannot be mistaken for a URL. FFmpeg plays any long text file as "ansi" art.
        capture = new VideoCapture(Path.GetFullPath(path));
        if (!capture.IsOpened() || capture.FourCC == "ansi")
        {
            capture.Dispose();
            throw InputFile.Unreadable(path, NotVideo);
        }

        int? length = capture.FrameCount > 0 ? capture.FrameCount : null;
        Info = new SourceInfo(SourceKind.Video, Path.GetFileNameWithoutExtension(path), capture.Fps, length);
    }

    public SourceInfo Info { get; }

    // By time as well as by count, since a video of varying rate has fewer frames than its header implies.
    private bool EndedEarly => Info.Length is int length
        && Math.Max((framesRead - 1) / Info.FramesPerSecond, secondsRead) + SlackSeconds < (length - 1) / capture.Fps;

    public Mat? Read()
    {
        if (capture.ReadFrame() is { } frame)
        {
            framesRead++;
            secondsRead = capture.Get(VideoCaptureProperties.PosMsec) / 1000;
            return frame;
        }

        if (framesRead == 0)
        {
            throw InputFile.Unreadable(path, NotVideo);
        }

        return EndedEarly
            ? throw InputFile.Unreadable(
                path, $"it is truncated or damaged, and ends after {framesRead} of {Info.Length} frames")
            : null;
    }

    public void Dispose() => capture.Dispose();
}
