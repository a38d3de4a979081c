using Ccl.Files.Tables;

namespace Ccl.OpenCv.Demo.Measuring;

/// <summary>Every column that a table can have.</summary>
internal static class Columns
{
    public static Column<Component>[] Basic { get; } =
    [
        new("label", part => part.Label),
        new("left", part => part.Box.Left),
        new("top", part => part.Box.Top),
        new("width", part => part.Box.Width),
        new("height", part => part.Box.Height),
        new("area", part => part.Area),
        new("centroid_x", part => part.Centroid.X),
        new("centroid_y", part => part.Centroid.Y),
    ];

    public static Column<VolumeComponent>[] OfVolume { get; } =
    [
        new("label", part => part.Label),
        new("left", part => part.Box.X),
        new("top", part => part.Box.Y),
        new("front", part => part.Box.Z),
        new("width", part => part.Box.Width),
        new("height", part => part.Box.Height),
        new("depth", part => part.Box.Depth),
        new("volume", part => part.Volume),
        new("centroid_x", part => part.Centroid.X),
        new("centroid_y", part => part.Centroid.Y),
        new("centroid_z", part => part.Centroid.Z),
    ];

    public static Column<Component>[] Shape { get; } =
    [
        new("orientation", part => double.RadiansToDegrees(part.Shape.Orientation)),
        new("major_axis", part => part.Shape.MajorAxisLength),
        new("minor_axis", part => part.Shape.MinorAxisLength),
    ];

    public static Column<Component>[] Outline { get; } =
    [
        new("perimeter", part => part.Outline.Perimeter),
        new("outline_area", part => part.Outline.Area),
        new("convex_area", part => part.Outline.ConvexArea),
        new("circularity", part => part.Outline.Circularity),
        new("solidity", part => part.Outline.Solidity),
        new("max_feret", part => part.Outline.MaxFeret),
        new("min_feret", part => part.Outline.MinFeret),
        new("holes", part => part.Outline.HoleCount),
    ];

    public static Column<T>[] Intensity<T>(Func<T, Intensity> of) =>
    [
        new("intensity_min", part => of(part).Min),
        new("intensity_max", part => of(part).Max),
        new("intensity_mean", part => of(part).Mean),
        new("intensity_stddev", part => of(part).StdDev),
    ];
}
