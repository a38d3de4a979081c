namespace Ccl.Files.Places;

/// <summary>From the corners of pixels to a map: where the first corner lies, and one pixel's step each way.</summary>
internal sealed record MapTransform(Point2d Origin, Point2d Across, Point2d Down)
{
    public static MapTransform Identity { get; } = new(default, new(1, 0), new(0, 1));

    public bool IsUsable => double.IsFinite(Origin.X + Origin.Y) && double.IsNormal(Across.CrossProduct(Down));

    /// <summary>True for a map with north up, since rows run down.</summary>
    public bool Mirrors => Across.CrossProduct(Down) < 0;

    public Point2d Apply(Point2d corner) => Origin + (Across * corner.X) + (Down * corner.Y);
}
