using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;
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
    private readonly ISliceSource source;
    private readonly string? mask, maskNote;

    public PictureFile(string path, ReadOptions options = default)
    {
        (this.path, band) = (path, options.Band);
        stream = InputFile.Open(path);
        try
        {
            source = Explain<ISliceSource>(() => TiffHeader.Of(stream) is { } header
                ? new TiffFile(header, path, options)
                : new FrameFile(stream, path, options));
            (mask, maskNote) = (MaskSidecar.Find(path), Explain(() => MaskSidecar.NoteOnValue(path)));
        }
        catch
        {
            source?.Dispose();
            stream.Dispose();
            throw;
        }
    }

    public int SliceCount => source.SliceCount;

    /// <inheritdoc cref="ISliceSource.Notes"/>
    public IEnumerable<string> Notes => source.Notes.Append(maskNote).OfType<string>();

    public Placement Placement => source.Placement;

    /// <inheritdoc cref="ISliceSource.OtherFiles"/>
    public IReadOnlyList<string> OtherFiles => source.OtherFiles;

    public Raster ReadSlice(int index)
    {
        Raster raster = Explain(() => source.ReadSlice(index));
        try
        {
            Mat? masked = mask is null ? null : MaskSidecar.Read(mask, band, raster.Samples.Size());
            return raster with { NoData = MissingPixels.Join(raster.NoData, masked) };
        }
        catch
        {
            raster.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        source.Dispose();
        stream.Dispose();
    }

    private T Explain<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw InputFile.Unreadable(path, exception.Message.TrimEnd('.'));
        }
    }
}
