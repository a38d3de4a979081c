using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Reading.Tiffs;

namespace Ccl.Files.Reading;

/// <summary>
/// An open picture file of any format, known by its content. .NET moves the bytes, so any path works and a failure has
/// a cause.
/// </summary>
internal sealed class PictureFile : IDisposable
{
    private readonly string path;
    private readonly int? band;
    private readonly FileStream stream;
    private readonly TiffFile? tiff;

    /// <param name="path">The file.</param>
    /// <param name="band">The one band to read, from 1; or null for the picture as it is shown.</param>
    /// <param name="asVolume">Whether every slice will be read.</param>
    public PictureFile(string path, int? band = null, bool asVolume = false)
    {
        (this.path, this.band) = (path, band);
        stream = InputFile.Open(path);
        try
        {
            tiff = Explain(() => TiffSource.Recognises(stream) ? new TiffFile(stream, band, asVolume) : null);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public int SliceCount => tiff?.SliceCount ?? 1;

    /// <summary>What the user should know of the parts that were not read. Complete after the first slice.</summary>
    public IEnumerable<string> Notes => tiff?.Notes ?? [];

    /// <summary>Where on the Earth the picture lies, if the file says.</summary>
    public GeoTags? Place => tiff?.Place;

    /// <summary>The first slice.</summary>
    public Picture ReadPicture() => new(ReadSlice(0));

    public Raster ReadSlice(int index) => Explain(() => tiff?.ReadSlice(index) ?? Bands.Pick(Decode(), band));

    public void Dispose()
    {
        tiff?.Dispose();
        stream.Dispose();
    }

    private Raster Decode()
    {
        byte[] bytes = stream.Length <= Array.MaxLength
            ? new byte[stream.Length]
            : throw new InvalidDataException("it is over 2 GB, which only a TIFF may be");
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return PngDecoder.Recognises(bytes)
            ? PngDecoder.Read(bytes)
            : PaletteDecoder.TryRead(bytes) ?? OpenCvDecoder.Read(bytes);
    }

    private T Explain<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw InputFile.Unreadable(path, exception.Message.TrimEnd('.'));
        }
    }
}
