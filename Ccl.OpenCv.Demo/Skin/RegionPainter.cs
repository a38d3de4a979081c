using Ccl.OpenCv.Demo.Drawing;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>Paints each region in a colour that stays with it. <see cref="LabelResult.Draw"/> colours by label.</summary>
internal sealed class RegionPainter
{
    // The outline shows the shape, so the tint can be light enough to show the skin.
    private const double TintStrength = 0.18;

    private readonly RegionTracker tracker = new();

    public void Paint(Mat canvas, LabelResult regions)
    {
        (Component Region, Scalar Colour)[] coloured = [.. regions.Components.Zip(tracker.Follow(regions.Components).Select(Colour))];
        var pen = new Pen(canvas);
        foreach ((Component region, Scalar colour) in coloured)
        {
            using Mat box = canvas[region.Box], inside = regions.MaskOf(region.Label);
            Tint(box, inside, colour);
            pen.Outline(regions.ContourOf(region.Label), colour);
        }

        // Last, so that no region is painted over another's tag.
        foreach ((Component region, Scalar colour) in coloured)
        {
            pen.Mark(region, colour, $"{region.Area:N0} px");
        }
    }

    private static void Tint(Mat picture, Mat where, Scalar colour)
    {
        using var tinted = new Mat(picture.Size(), picture.Type(), colour);
        Cv2.AddWeighted(tinted, TintStrength, picture, 1 - TintStrength, 0, tinted);
        tinted.CopyTo(picture, where);
    }

    /// <summary>Steps of the golden angle never repeat a hue, and keep neighbours in the sequence far apart.</summary>
    private static Scalar Colour(int id)
    {
        using var pixel = new Mat(1, 1, MatType.CV_8UC3, new Scalar((162 + (id * 68.754)) % 180, 165, 255));
        Cv2.CvtColor(pixel, pixel, ColorConversionCodes.HSV2BGR);
        return Scalar.FromVec3b(pixel.At<Vec3b>(0, 0));
    }
}
