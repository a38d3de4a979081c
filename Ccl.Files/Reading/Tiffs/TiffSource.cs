using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>LibTiff's reading of a file, at one page.</summary>
internal sealed class TiffSource : IDisposable
{
    // LibTiff takes a table that is cut off for zeros.
    private static readonly string[] VitalTags = ["Offsets", "ByteCounts", "GDAL", "42113"];

    private readonly MendedView view;

    public TiffSource(TiffHeader header, TiffDirectory first)
    {
        (Header, Directory) = (header, first);
        view = LittleEndianView.IsNeeded(header) ? new LittleEndianView(header) : new MendedView(header);

        // LibTiff cuts one large strip into several, wrongly where rows share their colour. "c" stops it.
        string mode = first.Number(TiffTag.PHOTOMETRIC) == (int)Photometric.YCBCR ? "rc" : "r";
        Tiff? tiff = null;
        Show(first);
        header.File.Position = 0;
        string? fault = TiffFaults.Watch(() => tiff = Tiff.ClientOpen("", mode, header.File, view));
        if (tiff is null && fault?.Contains("Integer overflow", StringComparison.Ordinal) == true)
        {
            throw new InvalidDataException(
                $"it claims to be too large: {Limits.OfPictures}, and 2 GB in one strip or tile");
        }

        Tiff = tiff ?? throw TiffFaults.Damaged(fault);
    }

    public Tiff Tiff { get; }

    /// <summary>It has the true order of the samples, which LibTiff does not know through a view.</summary>
    public TiffHeader Header { get; }

    public TiffDirectory Directory { get; private set; }

    public void Turn(TiffDirectory page)
    {
        Directory = page;
        long offset = Show(page);
        bool isRead = false;
        string? fault = TiffFaults.Watch(() => isRead = Tiff.SetSubDirectory(offset));
        bool isPaletteCut = page.Find(TiffTag.COLORMAP) is { } palette && !Header.Holds(palette.Place, palette.Size);
        if (!isRead || isPaletteCut
            || VitalTags.Any(tag => fault?.Contains(tag, StringComparison.OrdinalIgnoreCase) == true))
        {
            throw TiffFaults.Damaged(fault);
        }
    }

    public void Dispose() => Tiff.Dispose();

    private long Show(TiffDirectory page)
    {
        try
        {
            return view.Show(page);
        }
        catch (EndOfStreamException)
        {
            throw TiffFaults.Damaged();
        }
    }
}
