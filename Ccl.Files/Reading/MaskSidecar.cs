using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Reading.Tiffs;

namespace Ccl.Files.Reading;

/// <summary>What GDAL keeps in files beside a picture to mark where it has no data.</summary>
internal static class MaskSidecar
{
    public static string? Find(string picture) =>
        new[] { picture + ".msk", picture + ".MSK" }.FirstOrDefault(File.Exists);

    /// <summary>A new mask of the pixels that it marks. It has one band for them all, or one for each.</summary>
    public static Mat Read(string path, int? band, Size size)
    {
        using FileStream stream = InputFile.Open(path);
        try
        {
            using var pages = new TiffPages(TiffHeader.Of(stream) ?? throw new InvalidDataException("it is no TIFF"));
            using Raster mask = pages.Read(0, band <= pages.LayoutOfFirst().BandCount ? band : 1);
            return mask.Samples.Size() == size
                ? mask.Samples.Where(CmpTypes.EQ, 0)
                : throw new InvalidDataException(
                    $"it is not {size.Width}x{size.Height}, as the picture that it masks is");
        }
        catch (InvalidDataException exception)
        {
            throw InputFile.Unreadable(path, $"{exception.Message}; mend or remove it");
        }
    }

    /// <summary>A warning, if a no-data value is kept beside the picture.</summary>
    public static string? NoteOnValue(string picture)
    {
        var file = new FileInfo(picture + ".aux.xml");
        return file is { Exists: true, Length: < 1 << 24 }
            && File.ReadAllText(file.FullName).Contains("<NoDataValue", StringComparison.Ordinal)
            ? $"The no-data value in {file.Name} is not read. To put it in the picture, "
                + "copy that to a TIFF with gdal_translate."
            : null;
    }
}
