using Ccl.OpenCv.Demo.Drawing;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>Outlines each region in a colour that stays with it, and leaves the people themselves unpainted.</summary>
internal static class RegionPainter
{
    public static void Paint(Mat canvas, LabelResult result, TrackedRegion[] regions)
    {
        var pen = new Pen(canvas);
        foreach ((Component region, int track) in regions)
        {
            pen.Outline(result.ContourOf(region.Label), Pen.ColourOf(track));
            pen.Corners(region.Box, Pen.ColourOf(track));
            pen.Dot(region.Centroid, Pen.ColourOf(track));
        }

        // Last, so that no outline crosses a tag.
        List<Rect> taken = [.. regions.Select(tracked => tracked.Region.Box)];
        foreach ((Component region, int track) in regions)
        {
            taken.Add(pen.TagBeside(region.Box, $"{region.Area:N0} px", Pen.ColourOf(track), taken));
        }
    }
}
