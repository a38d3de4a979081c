using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Ccl.Files.Places;

namespace Ccl.Files.Reading.Stacks;

/// <summary>The XML of an OME-TIFF, which lists the page, and the file, of every plane.</summary>
internal sealed class OmeDescription
{
    private const int MostPagesElsewhere = 1 << 20;

    private readonly XElement root;
    private readonly XElement? pixels;
    private readonly string path;

    private OmeDescription(XElement root, string path)
    {
        (this.root, this.path) = (root, path);
        XElement[] images = [.. Children(root, "Image").SelectMany(image => Children(image, "Pixels"))];
        XElement[] here =
            [.. images.Where(image => Children(image, "TiffData").Any(data => OtherFileOf(data) is null))];
        pixels = here.FirstOrDefault() ?? images.FirstOrDefault();
        Note = here.Length > 1
            ? $"It holds {here.Length} images, such as stage positions, and only the first was read. "
                + "Export each to a file of its own."
            : Children(root, "BinaryOnly").FirstOrDefault()?.Attribute("MetadataFile") is { } companion
                ? $"What its pages are is told in {companion.Value}, which is not read. "
                    + "If they are channels or time points, export it as one whole OME-TIFF."
                : null;
    }

    public string? Note { get; }

    public Calibration? Scale =>
        Unit("X") is { } unit
            ? Calibration.Of(Side("X", unit), Side("Y", unit) ?? Side("X", unit), Side("Z", unit), unit)
            : null;

    /// <summary>Null if it is no OME-XML.</summary>
    /// <exception cref="XmlException">It is, but is damaged.</exception>
    public static OmeDescription? Parse(string? text, string path)
    {
        if (text?.TrimStart() is not ['<', ..] xml
            || !(xml.Contains("<OME", StringComparison.Ordinal) || xml.Contains(":OME", StringComparison.Ordinal)))
        {
            return null;
        }

        // Unlike XElement.Parse, a reader refuses a DTD.
        using var reader = XmlReader.Create(new StringReader(xml), new XmlReaderSettings { CheckCharacters = false });
        return XElement.Load(reader) is { Name.LocalName: "OME" } root ? new OmeDescription(root, path) : null;
    }

    public Hyperstack Describe(int pageCount, int bandCount)
    {
        string order = pixels?.Attribute("DimensionOrder")?.Value ?? "";
        if (pixels is null || !order.Order().SequenceEqual("CTXYZ"))
        {
            return Hyperstack.Undescribed;
        }

        // The colours of one page count among its channels.
        int SizeOf(char axis) => Math.Max(1, (Count(pixels, $"Size{axis}") ?? 1) / (axis == 'C' ? bandCount : 1));
        char[] letters = [.. order.Where(letter => letter is not ('X' or 'Y'))];
        Axis[] axes = [.. letters.Select(letter => Axis.Named(letter, SizeOf(letter)))];
        double total = new Hyperstack(axes).PlaneCount;
        if (total > int.MaxValue)
        {
            throw new InvalidDataException($"it claims to have {total:N0} planes");
        }

        // Some writers count from 1.
        XElement[] entries = [.. Children(pixels, "TiffData")];
        long FirstOf(XElement data, char axis) => Count(data, $"First{axis}") ?? 0;
        bool CountsFromOne(char axis) =>
            entries.Any(data => FirstOf(data, axis) == SizeOf(axis)) && entries.All(data => FirstOf(data, axis) > 0);
        Dictionary<char, int> origins = letters.ToDictionary(axis => axis, axis => CountsFromOne(axis) ? 1 : 0);

        Dictionary<long, Plane> planes = [];
        foreach (XElement data in entries)
        {
            long first = Enumerable.Reverse(letters).Aggregate(
                0L, (place, axis) => (place * SizeOf(axis)) + FirstOf(data, axis) - origins[axis]);
            int page = Count(data, "IFD") ?? 0;
            string? other = OtherFileOf(data);

            // Another file's pages are counted only when it is read.
            long available = other is null ? pageCount : File.Exists(other) ? MostPagesElsewhere : 0;
            long count = Count(data, "PlaneCount") ?? Count(data, "NumPlanes")
                ?? (data.Attribute("IFD") is null ? pageCount : 1);
            for (int index = 0; index < count && page + (long)index < available && first + index < total; index++)
            {
                planes[first + index] = new Plane(page + index, other);
            }
        }

        return new Hyperstack(axes)
        {
            Planes = planes.Values.Any(plane => plane.OtherFile is null) ? planes : null,
            HasGuessedNames = root.Attribute("Creator")?.Value.StartsWith("tifffile", StringComparison.Ordinal) == true
                && Children(pixels, "Channel").All(channel => channel.Attribute("Name") is null) && bandCount == 1,
        };
    }

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    private static int? Count(XElement element, string name) =>
        int.TryParse(element.Attribute(name)?.Value, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            ? count
            : null;

    /// <summary>
    /// Null for this file, which its identifier tells even after a renaming. Others are sought only beside it.
    /// </summary>
    private string? OtherFileOf(XElement data)
    {
        XElement? identifier = Children(data, "UUID").FirstOrDefault();
        string? name = identifier?.Attribute("FileName")?.Value.Split('/', '\\')[^1];
        string? own = root.Attribute("UUID")?.Value;
        bool isHere = name is null || name == Path.GetFileName(path) || identifier!.Value.Trim() == own;
        return isHere ? null : Path.Combine(Path.GetDirectoryName(path) ?? "", name!);
    }

    private string? Unit(string axis) =>
        LengthUnit.Normalise(pixels?.Attribute($"PhysicalSize{axis}Unit")?.Value ?? "um");

    private double? Side(string axis, string unit) =>
        double.TryParse(pixels?.Attribute($"PhysicalSize{axis}")?.Value, CultureInfo.InvariantCulture, out double side)
            && Unit(axis) is { } own
            ? side * LengthUnit.Ratio(own, unit)
            : null;
}
