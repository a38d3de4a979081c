using System.IO.Compression;
using System.Text;

namespace Ccl.Files.Reading;

/// <summary>Knows the files that people try and the tool does not read, so that none is called damaged.</summary>
internal static class ForeignFormats
{
    private const int HeaderSize = 352;
    private const string ByFiji = "open it in Fiji and save it as a TIFF";

    private const string Video =
        "it is a video; give it to ccl skin or ccl compare, or save its frames to a folder with "
        + "ffmpeg -i VIDEO FOLDER/%05d.png";

    private const string Nifti = $"it is a NIfTI volume; {ByFiji}, then use label --3d";

    private static readonly string[] VideoExtensions = [".ts", ".mts", ".m2ts", ".mov", ".h264"];

    private static readonly (int At, string Mark, string Description)[] Marks =
    [
        (0, "\u0093NUMPY", "it is a NumPy array; save it as a TIFF with tifffile.imwrite('out.tif', numpy.load(FILE))"),
        (344, "n+1\0", Nifti),
        (344, "ni1\0", Nifti),
        (4, "n+2\0", Nifti),
        (128, "DICM", $"it is a DICOM file; {ByFiji}"),
        (0, "NRRD000", $"it is an NRRD volume; {ByFiji}"),
        (208, "MAP ", $"it is an MRC volume; {ByFiji}"),
        (0, "SIMPLE  =", $"it is a FITS file; {ByFiji}"),
        (0, "ZISRAWFILE", $"it is a Zeiss CZI file; {ByFiji}"),
        (0, "\u00DA\u00CE\u00BE\n", $"it is a Nikon ND2 file; {ByFiji}"),
        (0, "p\0\0\0", $"it is a Leica LIF file; {ByFiji}"),
        (0, "\u0089HDF", "it is an HDF5 file; save the array that you want as a TIFF"),
        (0, "MATLAB 5", "it is a MATLAB file; save the array that you want as a TIFF, with imwrite"),
        (0, "PK\u0003\u0004", "it is a ZIP archive, or NumPy's .npz; unpack it, and save any array as a TIFF"),
        (0, "%PDF", "it is a PDF; save its pages as pictures, as pdftoppm -png does"),
        (4, "ftyphei", "it is a HEIC photo; save it as a PNG or a JPEG"),
        (4, "ftyp", Video),
        (8, "AVI ", Video),
        (0, "\u001AE\u00DF\u00A3", Video),
        (0, "0&\u00B2u", Video),
        (0, "\0\0\u0001\u00BA", Video),
        (0, "FLV\u0001", Video),
        (0, "OggS", Video),
    ];

    /// <summary>What the file is and what to do with it; null if it may be a picture.</summary>
    public static string? Describe(Stream file, string path)
    {
        file.Position = 0;
        string start = ReadStart(file);
        if (start.StartsWith("\u001F\u008B", StringComparison.Ordinal))
        {
            file.Position = 0;
            using var unpacked = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
            return Find(ReadStart(unpacked)) == Nifti ? Nifti : "it is compressed with gzip; unpack it first";
        }

        return Find(start)
            ?? (VideoExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) ? Video : null);
    }

    /// <summary>The same, for a command that does read videos.</summary>
    public static string? DescribeUnlessVideo(Stream file, string path) =>
        Describe(file, path) is { } kind and not Video ? kind : null;

    private static string? Find(string start)
    {
        bool Has(int at, string mark) => string.CompareOrdinal(start, at, mark, 0, mark.Length) == 0;

        // A picture's pixels may spell anything, and AVIF shares its container with video.
        bool isPicture = Has(0, "BM") || Has(0, "P5") || Has(0, "P6") || Has(1, "PNG") || Has(0, "\u00FF\u00D8")
            || Has(4, "ftypavi");
        return isPicture ? null : Array.Find(Marks, known => Has(known.At, known.Mark)).Description;
    }

    private static string ReadStart(Stream stream)
    {
        byte[] start = new byte[HeaderSize];
        try
        {
            _ = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            // What was unpacked is enough to go by.
        }

        return Encoding.Latin1.GetString(start);
    }
}
