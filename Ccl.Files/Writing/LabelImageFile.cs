using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Places;

namespace Ccl.Files.Writing;

/// <summary>
/// Saves labels and masks, in formats that give every value back. A volume is its slices, one below another.
/// </summary>
internal static class LabelImageFile
{
    private static readonly string[] Tiffs = [".tif", ".tiff"];
    private static readonly string[] ForLabels = [.. Tiffs, ".png"], ForMasks = [.. ForLabels, ".bmp", ".pgm"];

    public static bool IsTiff(string path) => Has(path, Tiffs);

    public static void CheckFormat(string? path, bool isMask, bool isVolume)
    {
        string[] allowed = isVolume ? Tiffs : isMask ? ForMasks : ForLabels;
        if (path is not null && !Has(path, allowed))
        {
            string what = isVolume ? "a volume" : isMask ? "a mask" : "labels";
            throw OutputFile.Unwritable(
                path, $"to hold {what} without loss, the name must end in one of {string.Join(", ", allowed)}");
        }
    }

    /// <summary>In 16 bits, which every viewer reads, or in 32 if there are more labels.</summary>
    public static void WriteLabels(StagedFile file, Mat labels, int highest, int depth, Placement placement)
    {
        if (highest > ushort.MaxValue && !IsTiff(file.Name))
        {
            throw OutputFile.Unwritable(
                file.Name, $"a PNG holds at most {ushort.MaxValue} labels, and there are {highest}; use .tif");
        }

        using Mat? narrow = highest > ushort.MaxValue ? null : labels.Converted(MatType.CV_16U);
        Write(file, narrow ?? labels, depth, placement);
    }

    public static void WriteMask(StagedFile file, Mat labels, int depth, Placement placement)
    {
        using Mat mask = labels.Where(CmpTypes.NE, 0);
        Write(file, mask, depth, placement);
    }

    private static void Write(StagedFile file, Mat image, int depth, Placement placement)
    {
        if (IsTiff(file.Name))
        {
            file.Fill(stream => TiffWriter.Write(stream, image, depth, placement));
        }
        else
        {
            ImageFile.Write(file, image);
        }
    }

    private static bool Has(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
