using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// A GeoTIFF's place on the Earth, carried unread from an input to its outputs so that a GIS lays one over the other.
/// </summary>
internal sealed class GeoTags
{
    // Pixel scale, tie points, transformation, and the coordinate system's keys, numbers and text.
    private static readonly (int Tag, TiffType Type)[] Known =
    [
        (33550, TiffType.DOUBLE), (33922, TiffType.DOUBLE), (34264, TiffType.DOUBLE),
        (34735, TiffType.SHORT), (34736, TiffType.DOUBLE), (34737, TiffType.ASCII),
    ];

    private readonly List<(TiffTag Tag, TiffType Type, int Count, object Values)> fields = [];

    /// <summary>Null if the current page has none.</summary>
    public static GeoTags? Read(Tiff tiff)
    {
        var place = new GeoTags();
        foreach ((int number, TiffType type) in Known)
        {
            var tag = (TiffTag)number;
            if (tiff.GetField(tag) is [var count, var values] && tiff.FieldWithTag(tag).Type == type)
            {
                place.fields.Add((tag, type, count.ToInt(), type switch
                {
                    TiffType.DOUBLE => values.ToDoubleArray(),
                    TiffType.SHORT => values.ToShortArray(),
                    _ => tiff.Text(tag) ?? "",
                }));
            }
        }

        return place.fields.Count > 0 ? place : null;
    }

    public void Write(Tiff tiff)
    {
        foreach ((TiffTag tag, TiffType type, int count, object values) in fields)
        {
            bool isText = type == TiffType.ASCII;
            if (tiff.FindFieldInfo(tag, type) is null)
            {
                const short Variable = TiffFieldInfo.Variable;
                tiff.MergeFieldInfo(
                    [new TiffFieldInfo(tag, Variable, Variable, type, FieldBit.Custom, okToChange: true,
                        passCount: !isText, $"{tag}")], 1);
            }

            tiff.SetField(tag, isText ? [values] : [count, values]);
        }
    }
}
