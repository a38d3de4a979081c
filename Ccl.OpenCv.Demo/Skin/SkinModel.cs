namespace Ccl.OpenCv.Demo.Skin;

/// <summary>
/// The colours taken for skin. Dark and light skin differ in brightness but hardly in hue, so the model bounds hue and
/// saturation and leaves brightness nearly free. A bound on redness (Cr) then rules out grey walls and vivid cloth.
/// </summary>
internal sealed record SkinModel(
    SkinModel.Band Hue, SkinModel.Band Saturation, SkinModel.Band Redness, double LeastBrightness)
{
    // Reading BGR as RGB moves red from hue 0 to 120, so skin is one range and does not wrap round. Yellow is 90.
    private const ColorConversionCodes ToHsv = ColorConversionCodes.RGB2HSV;

    public static SkinModel Default { get; } =
        new(Hue: new(98, 122), Saturation: new(34, 175), Redness: new(131, 166), LeastBrightness: 35);

    /// <summary>A model of the colours round one point of a BGR frame.</summary>
    public static SkinModel Sample(Mat frame, Point point)
    {
        int radius = Math.Clamp(Math.Min(frame.Width, frame.Height) / 70, 2, 30);
        using var patch = new Mat(
            frame, Rect.Inflate(new Rect(point, new Size(1, 1)), radius, radius) & new Rect(default, frame.Size()));

        // A median, so that noise, or a tooth or an eye near the point, does not shift the colour.
        using Mat medians = patch.MedianBlur((2 * radius) + 1);
        using var colour = new Mat(medians, new Rect(medians.Width / 2, medians.Height / 2, 1, 1));
        using Mat hsv = colour.CvtColor(ToHsv), yCrCb = colour.CvtColor(ColorConversionCodes.BGR2YCrCb);
        (byte hue, byte saturation, byte brightness) = hsv.At<Vec3b>(0, 0);
        byte redness = yCrCb.At<Vec3b>(0, 0).Item1;

        // Wide enough for the lit and the shaded side of one face.
        return new SkinModel(
            Hue: new(hue - 8, hue + 8),
            Saturation: new(saturation * 0.55, (saturation * 1.4) + 25),
            Redness: new(redness - 10, redness + 10),
            LeastBrightness: brightness * 0.4);
    }

    /// <summary>
    /// Sets <paramref name="mask"/> to 255 where <paramref name="frame"/> has a skin colour, and no vivid one within
    /// <paramref name="fringe"/> pixels.
    /// </summary>
    public void Select(Mat frame, Mat mask, int fringe)
    {
        using Mat hsv = frame.CvtColor(ToHsv), yCrCb = frame.CvtColor(ColorConversionCodes.BGR2YCrCb);
        Cv2.InRange(hsv, new Scalar(Hue.Least, Saturation.Least, LeastBrightness),
            new Scalar(Hue.Most, Saturation.Most, 255), mask);
        using Mat reddish = yCrCb.InRange(new Scalar(0, Redness.Least, 0), new Scalar(255, Redness.Most, 255));
        Cv2.BitwiseAnd(mask, reddish, mask);

        // Where orange or red cloth blurs into a pale wall, the blend is a skin tone. So its surroundings are ruled
        // out.
        using Mat vivid = hsv.InRange(new Scalar(90, 205, 90), new Scalar(125, 255, 255));
        Cv2.InRange(yCrCb, new Scalar(0, 175, 0), Scalar.All(255), reddish);
        Cv2.BitwiseOr(vivid, reddish, vivid);
        vivid.SetTo(0, mask);
        Cv2.Dilate(vivid, vivid, element: null, iterations: fringe);
        mask.SetTo(0, vivid);
    }

    internal readonly record struct Band(double Least, double Most);
}
