using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Ccl.Files.Disk;
using Ccl.Files.Places;
using Ccl.Files.Tables;

namespace Ccl.Files.Writing;

/// <summary>
/// Saves components as a GeoJSON collection, one multipolygon to a line. Coordinates are a map's, or else pixels from
/// the top left corner, as QuPath has them.
/// </summary>
internal static class GeoJsonFile
{
    private const int Wgs84 = 4326, BytesPerWrite = 1 << 16;

    /// <summary>Why the polygons will not fall into place on a map by themselves, if they will not.</summary>
    public static string? Doubt(GeoTags? map) => map switch
    {
        { Transform: null } =>
            "It has no grid on the map, so the GeoJSON is in pixels. To give it one, run gdalwarp on it first.",
        { Epsg: null } =>
            "Its coordinate system has no EPSG number, so the GeoJSON cannot name it. Assign the picture's own "
                + "to the layer.",
        _ => null,
    };

    /// <param name="file">Where to write.</param>
    /// <param name="components">One for each feature.</param>
    /// <param name="columns">A feature's properties.</param>
    /// <param name="polygonsOf">Each polygon's rings: the shell, clockwise on screen, and then the holes.</param>
    /// <param name="map">The picture's place, if it has one.</param>
    public static void Write<T>(
        StagedFile file,
        IEnumerable<T> components,
        IReadOnlyList<Column<T>> columns,
        Func<T, IEnumerable<Point[][]>> polygonsOf,
        GeoTags? map) => file.Fill(stream =>
    {
        MapTransform? transform = map?.Transform;
        var text = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(text);
        text.Write(Encoding.UTF8.GetBytes(Opening(transform is null ? null : map!.Epsg)));
        foreach ((int index, T component) in components.Index())
        {
            text.Write(index == 0 ? "\n"u8 : ",\n"u8);
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            WriteProperties(
                json, [.. columns.Select(column => (column.Name, column.Read(component)))], transform is null);
            WriteGeometry(json, polygonsOf(component), transform ?? MapTransform.Identity);
            json.WriteEndObject();
            json.Flush();
            json.Reset();
            if (text.WrittenCount >= BytesPerWrite)
            {
                stream.Write(text.WrittenSpan);
                text.ResetWrittenCount();
            }
        }

        text.Write("\n]}\n"u8);
        stream.Write(text.WrittenSpan);
    });

    /// <summary>RFC 7946 knows only WGS 84. For any other system GDAL, and so QGIS, reads the older "crs".</summary>
    private static string Opening(int? epsg)
    {
        string crs = epsg is null or Wgs84
            ? ""
            : $$$"""
                "crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::{{{epsg}}}"}},
                """;
        return $$"""{"type":"FeatureCollection",{{crs}}"features":[""";
    }

    private static void WriteProperties(Utf8JsonWriter json, (string Name, object Value)[] cells, bool isInPixels)
    {
        json.WriteStartObject("properties");
        foreach ((string name, object value) in cells)
        {
            if (!TryWriteNumber(json, name, value))
            {
                // JSON has no NaN.
                json.WriteString(name, value as string);
            }
        }

        if (isInPixels)
        {
            // QuPath reads only these, and only numbers among the measurements.
            json.WriteString("objectType", "detection");
            json.WriteStartObject("measurements");
            Array.ForEach(cells, cell => TryWriteNumber(json, cell.Name, cell.Value));
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static bool TryWriteNumber(Utf8JsonWriter json, string name, object value)
    {
        // By way of text, since a pixel's value comes as text, to keep every digit of 64 bits.
        string? text = Convert.ToString(value, CultureInfo.InvariantCulture);
        if (decimal.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out decimal whole))
        {
            json.WriteNumber(name, whole);
            return true;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number);
        if (isNumber)
        {
            json.WriteNumber(name, number);
        }

        return isNumber;
    }

    private static void WriteGeometry(Utf8JsonWriter json, IEnumerable<Point[][]> polygons, MapTransform transform)
    {
        json.WriteStartObject("geometry");
        json.WriteString("type", "MultiPolygon");
        json.WriteStartArray("coordinates");
        foreach (Point[][] rings in polygons)
        {
            json.WriteStartArray();
            Array.ForEach(rings, ring => WriteRing(json, ring, transform));
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>A ring ends where it began, and a shell must run anticlockwise when y points up.</summary>
    private static void WriteRing(Utf8JsonWriter json, Point[] ring, MapTransform transform)
    {
        bool isReversed = transform.Mirrors;
        json.WriteStartArray();
        for (int step = 0; step <= ring.Length; step++)
        {
            Point2d corner = transform.Apply(ring[(isReversed ? ring.Length - step : step) % ring.Length]);
            json.WriteStartArray();
            json.WriteNumberValue(corner.X);
            json.WriteNumberValue(corner.Y);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
