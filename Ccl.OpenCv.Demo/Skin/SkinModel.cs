namespace Ccl.OpenCv.Demo.Skin;

/// <summary>
/// The colours taken for skin. Dark and light skin differ in brightness but hardly in hue, so the model bounds hue and
/// saturation and leaves brightness nearly free. A bound on redness (Cr) then rules out grey walls and vivid cloth.
/// </summary>
internal sealed record SkinModel(ColourRange Hsv, ColourRange YCrCb)
{
    // Reading BGR as RGB moves red from hue 0 to 120, so skin is one range and does not wrap round. Yellow is 90.
    public const ColorConversionCodes ToHsv = ColorConversionCodes.RGB2HSV;
    public const ColorConversionCodes ToYCrCb = ColorConversionCodes.BGR2YCrCb;

    public static SkinModel Default { get; } = new(new(new(98, 34, 35), new(122, 175, 255)), Redness(131, 166));

    /// <summary>Strong yellows, oranges and reds.</summary>
    public static ColourRange VividHsv { get; } = new(new(90, 205, 90), new(125, 255, 255));

    public static ColourRange VividYCrCb { get; } = Redness(175, 255);

    /// <summary>A model of the colours round one point of a BGR frame.</summary>
    public static SkinModel Sample(Mat frame, Point point)
    {
        int radius = Math.Clamp(Math.Min(frame.Width, frame.Height) / 70, 2, 30);
        using var patch = new Mat(
            frame, Rect.Inflate(new Rect(point, new Size(1, 1)), radius, radius) & new Rect(default, frame.Size()));

        // A median, so that noise, or a tooth or an eye near the point, does not shift the colour.
        using Mat medians = patch.MedianBlur((2 * radius) + 1);
        using var colour = new Mat(medians, new Rect(medians.Width / 2, medians.Height / 2, 1, 1));
        using Mat hsv = colour.CvtColor(ToHsv), yCrCb = colour.CvtColor(ToYCrCb);
        (byte hue, byte saturation, byte brightness) = hsv.At<Vec3b>(0, 0);
        byte redness = yCrCb.At<Vec3b>(0, 0).Item1;

        // Wide enough for the lit and the shaded side of one face.
        return new SkinModel(
            new(new(hue - 8, saturation * 0.55, brightness * 0.4), new(hue + 8, (saturation * 1.4) + 25, 255)),
            Redness(redness - 10, redness + 10));
    }

    private static ColourRange Redness(int least, int most) => new(new(0, least, 0), new(255, most, 255));
}
