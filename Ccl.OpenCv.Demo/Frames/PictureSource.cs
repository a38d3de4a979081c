using Ccl.Files.Pictures;
using Ccl.Files.Reading;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>A picture, as a video of one frame.</summary>
internal sealed class PictureSource(string path) : IFrameSource
{
    private readonly Picture picture = Load(path);
    private bool isRead;

    public SourceInfo Info { get; } = new(SourceKind.Picture, Path.GetFileNameWithoutExtension(path), Length: 1);

    /// <summary>Reads the first slice of a file, and tells the user what was left out.</summary>
    public static Picture Load(string path)
    {
        using var file = new PictureFile(path);
        Picture picture = file.ReadPicture();
        Terminal.Note(path, file.Notes);
        return picture;
    }

    public Mat? Read() => Interlocked.Exchange(ref isRead, true) ? null : picture.ToBgr();

    public void Dispose() => picture.Dispose();
}
