using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>Reads the current page's tags. LibTiff gives one that it does not know as a count and an array.</summary>
internal static class TiffTags
{
    public static int Number(this Tiff tiff, TiffTag tag, int otherwise) => tiff.GetField(tag) switch
    {
        [var only] => only.ToInt(),
        [_, var array] when array.ToShortArray() is [var value, ..] => value,
        _ => otherwise,
    };

    public static string? Text(this Tiff tiff, TiffTag tag) => tiff.GetField(tag)?[^1].Value switch
    {
        string text => text.TrimEnd('\0'),
        byte[] bytes => Encoding.Latin1.GetString(bytes).TrimEnd('\0'),
        _ => null,
    };
}
