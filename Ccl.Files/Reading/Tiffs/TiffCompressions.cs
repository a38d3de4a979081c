using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>Which compressions can be decoded, and the names of those that cannot.</summary>
internal static class TiffCompressions
{
    public const Compression Zstandard = (Compression)50000;

    /// <summary>
    /// Compressions that OpenCV's decoder has and LibTiff.NET lacks. OpenCV itself writes float colour as LogLuv.
    /// </summary>
    public static bool NeedsOpenCv(Compression compression) =>
        compression is Compression.SGILOG or Compression.SGILOG24 or Compression.THUNDERSCAN or Compression.NEXT;

    public static void Check(Compression compression)
    {
        if (compression is not (Compression.NONE or Compression.LZW or Compression.PACKBITS
            or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Zstandard or Compression.JPEG or Compression.OJPEG
            or Compression.CCITTRLE or Compression.CCITTRLEW or Compression.CCITTFAX3 or Compression.CCITTFAX4))
        {
            throw Unsupported(NameOf(compression));
        }
    }

    public static InvalidDataException Unsupported(string name) =>
        new($"its compression, {name}, cannot be decoded; save it with Deflate, LZW or none");

    private static string NameOf(Compression compression) => (int)compression switch
    {
        32766 => "NeXT",
        32809 => "ThunderScan",
        32909 => "PixarLog",
        33003 or 33004 or 33005 or 34712 => "JPEG 2000",
        34661 => "JBIG",
        34676 or 34677 => "LogLuv",
        34887 => "LERC",
        34925 => "LZMA",
        34933 => "PNG",
        22610 or 34934 => "JPEG XR",
        34927 or 50001 => "WebP",
        50002 or 52546 => "JPEG XL",
        var code => $"number {code}",
    };
}
