using Ccl.OpenCv.Demo.Decoding;
using Ccl.OpenCv.Demo.Pictures;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>A picture, as a video of one frame.</summary>
internal sealed class PictureSource(string path) : IFrameSource
{
    private readonly Picture picture = PictureFile.Read(path);
    private bool isRead;

    public SourceInfo Info { get; } = new(SourceKind.Picture, Path.GetFileNameWithoutExtension(path), Length: 1);

    public Mat? Read() => Interlocked.Exchange(ref isRead, true) ? null : picture.ToBgr();

    public void Dispose() => picture.Dispose();
}
