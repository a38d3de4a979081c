#if NET
using System.Text.Json;
using OpenCvSharp;

namespace Ccl.OpenCv.Json;

/// <summary>Writes the members of one JSON object, with the caller's naming policy.</summary>
/// <remarks>OpenCvSharp's points and boxes keep their values in fields, which the serializer would leave out.</remarks>
internal readonly struct JsonFields : IDisposable
{
    private readonly Utf8JsonWriter writer;
    private readonly JsonSerializerOptions options;

    public JsonFields(Utf8JsonWriter writer, JsonSerializerOptions options)
    {
        this.writer = writer;
        this.options = options;
        writer.WriteStartObject();
    }

    public void Dispose() => writer.WriteEndObject();

    public JsonFields Open(string name)
    {
        WriteName(name);
        return new JsonFields(writer, options);
    }

    public void Add(string name, Int128 value)
    {
        WriteName(name);
        writer.WriteRawValue(value.ToString(null, System.Globalization.CultureInfo.InvariantCulture));
    }

    public void Add(string name, long value)
    {
        WriteName(name);
        writer.WriteNumberValue(value);
    }

    public void Add(string name, double value)
    {
        WriteName(name);
        Write(value);
    }

    public void Add(string name, Point2d point)
    {
        using JsonFields fields = Open(name);
        fields.Add(nameof(point.X), point.X);
        fields.Add(nameof(point.Y), point.Y);
    }

    public void Add(string name, Scalar channels)
    {
        WriteName(name);
        writer.WriteStartArray();
        Write(channels.Val0);
        Write(channels.Val1);
        Write(channels.Val2);
        Write(channels.Val3);
        writer.WriteEndArray();
    }

    private void WriteName(string name) =>
        writer.WritePropertyName(options.PropertyNamingPolicy?.ConvertName(name) ?? name);

    // JSON has no NaN or infinity.
    private void Write(double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}
#endif
