using Ccl.Files.Places;
using Ccl.Files.Tables;

namespace Ccl.OpenCv.Demo.Measuring;

/// <summary>
/// Lengths, areas and volumes in a real unit. Each is its namesake in pixels, on a grid of the true shape.
/// </summary>
internal static class PhysicalColumns
{
    public static Column<Component>[] Basic(Calibration scale) =>
    [
        new("unit", _ => CsvTable.AsText(scale.Unit)),
        new("physical_width", part => part.Box.Width * scale.Width),
        new("physical_height", part => part.Box.Height * scale.Height),
        new("physical_area", part => part.Area * scale.Width * scale.Height),
        new("physical_diameter", part => Math.Sqrt(4 * (part.Area * scale.Width * scale.Height) / Math.PI)),
        new("physical_centroid_x", part => part.Centroid.X * scale.Width),
        new("physical_centroid_y", part => part.Centroid.Y * scale.Height),
    ];

    public static Column<VolumeComponent>[] OfVolume(Calibration scale)
    {
        double depth = scale.Depth!.Value, voxel = scale.Width * scale.Height * depth;
        return
        [
            new("unit", _ => CsvTable.AsText(scale.Unit)),
            new("physical_width", part => part.Box.Width * scale.Width),
            new("physical_height", part => part.Box.Height * scale.Height),
            new("physical_depth", part => part.Box.Depth * depth),
            new("physical_volume", part => part.Volume * voxel),
            new("physical_diameter", part => Math.Cbrt(6 * (part.Volume * voxel) / Math.PI)),
            new("physical_centroid_x", part => part.Centroid.X * scale.Width),
            new("physical_centroid_y", part => part.Centroid.Y * scale.Height),
            new("physical_centroid_z", part => part.Centroid.Z * depth),
        ];
    }

    public static Column<Component>[] Shape(Calibration scale) =>
    [
        new("physical_orientation", part => EllipseOf(part, scale).Degrees),
        new("physical_major_axis", part => EllipseOf(part, scale).Major),
        new("physical_minor_axis", part => EllipseOf(part, scale).Minor),
    ];

    public static Column<Component>[] Outline(Calibration scale, Func<Component, PhysicalOutline> of)
    {
        double pixel = scale.Width * scale.Height;
        double Circularity(double area, double perimeter) =>
            area > 0 ? 4 * Math.PI * area / (perimeter * perimeter) : 0;
        return
        [
            new("physical_perimeter", part => of(part).Perimeter),
            new("physical_outline_area", part => part.Outline.Area * pixel),
            new("physical_convex_area", part => part.Outline.ConvexArea * pixel),
            new("physical_circularity", part => Circularity(part.Outline.Area * pixel, of(part).Perimeter)),
            new("physical_max_feret", part => of(part).MaxFeret),
            new("physical_min_feret", part => of(part).MinFeret),
        ];
    }

    /// <summary>With unequal sides the ellipse turns too, so it is found anew from the stretched moments.</summary>
    private static (double Degrees, double Major, double Minor) EllipseOf(Component part, Calibration scale)
    {
        double xx = part.Shape.Mu20 / part.Area * scale.Width * scale.Width;
        double yy = part.Shape.Mu02 / part.Area * scale.Height * scale.Height;
        double xy = part.Shape.Mu11 / part.Area * scale.Width * scale.Height;
        double mean = (xx + yy) / 2, spread = double.Hypot((xx - yy) / 2, xy);
        double degrees = double.RadiansToDegrees(Math.Atan2(2 * xy, xx - yy) / 2);
        return (degrees, 4 * Math.Sqrt(mean + spread), 4 * Math.Sqrt(Math.Max(0, mean - spread)));
    }
}
