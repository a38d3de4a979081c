using Ccl.Files.Reading;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>A picture, as a video of one frame.</summary>
internal sealed class PictureSource(string path) : IFrameSource
{
    private readonly Scan scan = Load(path);
    private bool isRead;

    public SourceInfo Info { get; } = new(SourceKind.Picture, Path.GetFileNameWithoutExtension(path), Length: 1);

    /// <summary>Reads the first slice of a file, and tells the user what was left out.</summary>
    public static Scan Load(string path)
    {
        var scan = new Scan(path);
        Terminal.Note(path, scan.Notes);
        return scan;
    }

    public Mat? Read() => Interlocked.Exchange(ref isRead, true) ? null : scan.Picture.ToBgr();

    public void Dispose() => scan.Dispose();
}
