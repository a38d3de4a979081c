using Ccl.Files.Disk;

namespace Ccl.Files.Writing;

/// <summary>A video file being written. It is created at the first frame, which gives its size.</summary>
internal sealed class VideoOutput(string path, double framesPerSecond) : IDisposable
{
    // Codecs that OpenCV's own packages can encode everywhere. H.264 is not one.
    private static readonly Dictionary<string, FourCC> Codecs = new(StringComparer.OrdinalIgnoreCase)
    {
        [".mp4"] = FourCC.FromString("mp4v"),
        [".mov"] = FourCC.FromString("mp4v"),
        [".mkv"] = FourCC.FromString("mp4v"),
        [".avi"] = FourCC.MJPG,
    };

    private readonly string fullPath = Path.GetFullPath(path);
    private VideoWriter? writer;
    private int frames;

    public static IEnumerable<string> Extensions => Codecs.Keys;

    public static bool HasVideoExtension(string path) => Codecs.ContainsKey(Path.GetExtension(path));

    public void Write(Mat frame)
    {
        writer ??= new VideoWriter(fullPath, Codecs[Path.GetExtension(path)], framesPerSecond, frame.Size());
        if (!writer.IsOpened())
        {
            throw OutputFile.Unwritable(path, $"OpenCV could not start a {frame.Width}x{frame.Height} video there");
        }

        writer.Write(frame);
        frames++;
    }

    /// <summary>Closes the file and reads its length back, because OpenCV does not report a failed write.</summary>
    public void Finish()
    {
        Dispose();
        using var written = new VideoCapture(fullPath);
        if (!written.IsOpened() || written.FrameCount < frames - 1)
        {
            throw OutputFile.Unwritable(path, "the video is incomplete; the disk may be full");
        }
    }

    public void Dispose() => writer?.Dispose();
}
