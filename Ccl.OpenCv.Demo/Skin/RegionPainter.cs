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
            pen.Outline(result.ContourOf(region.Label), Colour(track));
            pen.Corners(region.Box, Colour(track));
            pen.Dot(region.Centroid, Colour(track));
        }

        // Last, so that no outline crosses a tag.
        List<Rect> taken = [.. regions.Select(tracked => tracked.Region.Box)];
        foreach ((Component region, int track) in regions)
        {
            taken.Add(pen.TagBeside(region.Box, $"{region.Area:N0} px", Colour(track), taken));
        }
    }

    /// <summary>Steps of the golden angle never repeat a hue, and keep neighbours in the sequence far apart.</summary>
    private static Scalar Colour(int track)
    {
        using var pixel = new Mat(1, 1, MatType.CV_8UC3, new Scalar((93 + (track * 68.754)) % 180, 120, 255));
        Cv2.CvtColor(pixel, pixel, ColorConversionCodes.HSV2BGR);
        return Scalar.FromVec3b(pixel.At<Vec3b>(0, 0));
    }
}
