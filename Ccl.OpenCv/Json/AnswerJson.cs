#if NET
using System.Text.Json;
using System.Text.Json.Serialization;
using OpenCvSharp;

namespace Ccl.OpenCv.Json;

/// <summary>Writes what was measured, and leaves out the properties that would throw because they were not.</summary>
internal abstract class AnswerJson<T> : JsonConverter<T>
{
    public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException($"Only a call can make a {typeof(T).Name}. Read into a type of your own.");

    public sealed override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        using var json = new JsonFields(writer, options);
        Write(json, value);
    }

    public abstract void Write(in JsonFields json, in T value);
}

internal sealed class ComponentJson : AnswerJson<Component>
{
    public override void Write(in JsonFields json, in Component value)
    {
        json.Add(nameof(value.Label), value.Label);
        using (JsonFields box = json.Open(nameof(value.Box)))
        {
            box.Add(nameof(value.Box.X), value.Box.X);
            box.Add(nameof(value.Box.Y), value.Box.Y);
            box.Add(nameof(value.Box.Width), value.Box.Width);
            box.Add(nameof(value.Box.Height), value.Box.Height);
        }

        json.Add(nameof(value.Area), value.Area);
        json.Add(nameof(value.Centroid), value.Centroid);
        if (value.MeasuredValue is int pixel)
        {
            json.Add(nameof(value.Value), pixel);
        }

        if (value.MeasuredShape is { } shape)
        {
            using JsonFields fields = json.Open(nameof(value.Shape));
            new ComponentShapeJson().Write(fields, shape);
        }

        if (value.MeasuredIntensity is { } intensity)
        {
            using JsonFields fields = json.Open(nameof(value.Intensity));
            new ComponentIntensityJson().Write(fields, intensity);
        }

        if (value.MeasuredOutline is { } outline)
        {
            using JsonFields fields = json.Open(nameof(value.Outline));
            new ComponentOutlineJson().Write(fields, outline);
        }
    }
}

internal sealed class ComponentShapeJson : AnswerJson<ComponentShape>
{
    public override void Write(in JsonFields json, in ComponentShape value)
    {
        json.Add(nameof(value.M20), value.M20);
        json.Add(nameof(value.M11), value.M11);
        json.Add(nameof(value.M02), value.M02);
        json.Add(nameof(value.Mu20), value.Mu20);
        json.Add(nameof(value.Mu11), value.Mu11);
        json.Add(nameof(value.Mu02), value.Mu02);
        json.Add(nameof(value.Orientation), value.Orientation);
        json.Add(nameof(value.MajorAxisLength), value.MajorAxisLength);
        json.Add(nameof(value.MinorAxisLength), value.MinorAxisLength);
    }
}

internal sealed class ComponentIntensityJson : AnswerJson<ComponentIntensity>
{
    public override void Write(in JsonFields json, in ComponentIntensity value)
    {
        json.Add(nameof(value.Min), value.Min);
        json.Add(nameof(value.Max), value.Max);
        json.Add(nameof(value.Mean), value.Mean);
        json.Add(nameof(value.WeightedCentroid), value.WeightedCentroid);
    }
}

internal sealed class ComponentOutlineJson : AnswerJson<ComponentOutline>
{
    public override void Write(in JsonFields json, in ComponentOutline value)
    {
        json.Add(nameof(value.Perimeter), value.Perimeter);
        json.Add(nameof(value.Area), value.Area);
        json.Add(nameof(value.ConvexArea), value.ConvexArea);
        json.Add(nameof(value.Circularity), value.Circularity);
        json.Add(nameof(value.Solidity), value.Solidity);
        json.Add(nameof(value.MaxFeret), value.MaxFeret);
        json.Add(nameof(value.MinFeret), value.MinFeret);
        RotatedRect rectangle = value.MinAreaRect;
        using (JsonFields box = json.Open(nameof(value.MinAreaRect)))
        {
            box.Add(nameof(rectangle.Center), new Point2d(rectangle.Center.X, rectangle.Center.Y));
            using (JsonFields size = box.Open(nameof(rectangle.Size)))
            {
                size.Add(nameof(rectangle.Size.Width), rectangle.Size.Width);
                size.Add(nameof(rectangle.Size.Height), rectangle.Size.Height);
            }

            box.Add(nameof(rectangle.Angle), rectangle.Angle);
        }

        json.Add(nameof(value.HoleCount), value.HoleCount);
    }
}

internal sealed class VolumeComponentJson : AnswerJson<VolumeComponent>
{
    public override void Write(in JsonFields json, in VolumeComponent value)
    {
        json.Add(nameof(value.Label), value.Label);
        using (JsonFields box = json.Open(nameof(value.Box)))
        {
            box.Add(nameof(value.Box.X), value.Box.X);
            box.Add(nameof(value.Box.Y), value.Box.Y);
            box.Add(nameof(value.Box.Z), value.Box.Z);
            box.Add(nameof(value.Box.Width), value.Box.Width);
            box.Add(nameof(value.Box.Height), value.Box.Height);
            box.Add(nameof(value.Box.Depth), value.Box.Depth);
        }

        json.Add(nameof(value.Volume), value.Volume);
        using (JsonFields centroid = json.Open(nameof(value.Centroid)))
        {
            centroid.Add(nameof(value.Centroid.X), value.Centroid.X);
            centroid.Add(nameof(value.Centroid.Y), value.Centroid.Y);
            centroid.Add(nameof(value.Centroid.Z), value.Centroid.Z);
        }

        if (value.MeasuredValue is int voxel)
        {
            json.Add(nameof(value.Value), voxel);
        }
    }
}

internal sealed class StripComponentJson : AnswerJson<StripComponent>
{
    public override void Write(in JsonFields json, in StripComponent value)
    {
        json.Add(nameof(value.Left), value.Left);
        json.Add(nameof(value.Width), value.Width);
        json.Add(nameof(value.Top), value.Top);
        json.Add(nameof(value.Height), value.Height);
        json.Add(nameof(value.Area), value.Area);
        json.Add(nameof(value.Centroid), value.Centroid);
    }
}

internal sealed class PixelStatisticsJson : AnswerJson<PixelStatistics>
{
    public override void Write(in JsonFields json, in PixelStatistics value)
    {
        json.Add(nameof(value.Min), value.Min);
        json.Add(nameof(value.Max), value.Max);
        json.Add(nameof(value.Mean), value.Mean);
        json.Add(nameof(value.StdDev), value.StdDev);
    }
}
#endif
