using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>An open TIFF.</summary>
/// <param name="Tiff">LibTiff's reading of it, at one page.</param>
/// <param name="Bytes">The file.</param>
/// <param name="IsBigEndian">
/// The order of its samples, which LibTiff does not know through a <see cref="LittleEndianView"/>.
/// </param>
internal sealed record TiffSource(Tiff Tiff, Stream Bytes, bool IsBigEndian)
{
    /// <summary>Classic or BigTIFF, in either byte order.</summary>
    public static bool Recognises(Stream file) =>
        Start(file) is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43];

    public static TiffSource Open(Stream file)
    {
        byte[] start = Start(file);
        Tiff? tiff = null;
        string? fault = TiffFaults.Watch(() =>
        {
            tiff = Tiff.ClientOpen("", "r", file, LittleEndianView.For(file, start));
            if (tiff?.Number(TiffTag.PHOTOMETRIC, 0) == (int)Photometric.YCBCR)
            {
                // LibTiff cuts one large strip into several, and does so wrongly where rows share their colour. "c"
                // stops it.
                file.Position = 0;
                tiff = Tiff.ClientOpen("", "rc", file, LittleEndianView.For(file, start));
            }
        });
        if (tiff is null && fault?.Contains("Integer overflow", StringComparison.Ordinal) == true)
        {
            throw new InvalidDataException(
                $"it claims to be too large: {Limits.OfPictures}, and 2 GB in one strip or tile");
        }

        return new TiffSource(tiff ?? throw TiffFaults.Damaged(fault), file, IsBigEndian: start[0] == 'M');
    }

    /// <summary>Goes to the page whose directory is at <paramref name="offset"/>.</summary>
    public void Turn(long offset)
    {
        bool isRead = false;
        string? fault = TiffFaults.Watch(() => isRead = Tiff.SetSubDirectory(offset));

        // LibTiff takes a table that is cut off for zeros.
        string[] vital = ["Offsets", "ByteCounts", "ColorMap", "GDAL", "42113"];
        if (!isRead || vital.Any(tag => fault?.Contains(tag, StringComparison.OrdinalIgnoreCase) == true))
        {
            throw TiffFaults.Damaged(fault);
        }
    }

    /// <summary>Leaves the stream at its start.</summary>
    private static byte[] Start(Stream file)
    {
        byte[] start = new byte[4];
        _ = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start;
    }
}
