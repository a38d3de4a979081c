namespace Ccl.Files.Pictures;

/// <summary>
/// What a raster looks like, in one form whichever way its file stored it. A volume is its slices, one below another.
/// </summary>
internal sealed class Picture : IDisposable
{
    /// <summary>The factor from 8 to 16 bits: 255 becomes 65535.</summary>
    private const double Widening = 257;

    // A sample is origin + (unit * pixel).
    private readonly double origin, unit = 1;

    /// <summary>Takes over <paramref name="stored"/>.</summary>
    public Picture(Raster stored)
    {
        Stored = stored;
        Pixels = stored.ToNumbers();
        int? white = stored.Palette is null ? stored.White : byte.MaxValue;
        if (stored.WhiteIsZero)
        {
            (origin, unit) = (white ?? 0, -1);
            Pixels.ConvertTo(Pixels, Pixels.Type(), unit, origin);
        }

        if (white == ushort.MaxValue && TryNarrow(Pixels))
        {
            unit *= Widening;
            white = byte.MaxValue;
        }

        Missing = MissingPixels.Find(Pixels, stored.NoData);
        Measurable = MissingPixels.FindMeasurable(Pixels, Missing);
        if (stored.Alpha is { } alpha && MissingPixels.FindTransparent(alpha) is { } transparent)
        {
            Pixels.SetTo(Scalar.Black, transparent);
            if (Cv2.Norm(Pixels, NormTypes.INF) == 0)
            {
                DrawAlpha(alpha, transparent, white ?? 1);
            }

            Missing = MissingPixels.Join(Missing, transparent);
        }

        (Black, White) = white is null ? FindScale() : (0, white.Value);
    }

    public Raster Stored { get; }

    /// <summary>
    /// Grey or BGR, of CV_8U, CV_16U, CV_32F or CV_64F. More is brighter, and transparent parts are black.
    /// </summary>
    public Mat Pixels { get; }

    /// <summary>
    /// A mask of what is always background: transparent, no-data and NaN pixels. Null if there can be none.
    /// </summary>
    public Mat? Missing { get; }

    /// <summary>
    /// A mask of the pixels that may set a scale or a level: not no-data, NaN or infinite. Null if all may.
    /// </summary>
    public Mat? Measurable { get; }

    /// <summary>The value in <see cref="Pixels"/> that is 0 on the scale of 0 to 255.</summary>
    public double Black { get; }

    /// <summary>The value in <see cref="Pixels"/> that is 255 on that scale.</summary>
    public double White { get; }

    /// <summary>From the file's own units to those of <see cref="Pixels"/>.</summary>
    public double ToPixel(double sample) => (sample - origin) / unit;

    /// <summary>From the units of <see cref="Pixels"/> to the file's own.</summary>
    public double ToSample(double pixel) => origin + (unit * pixel);

    /// <summary>A copy of one channel, which the caller disposes.</summary>
    public Mat ToGrey() => ToGrey(Pixels);

    /// <summary>The brightness of grey or BGR numbers, as a new Mat.</summary>
    public static Mat ToGrey(Mat numbers)
    {
        if (numbers.Depth() != MatType.CV_64F || numbers.Channels() == 1)
        {
            return numbers.Channels() == 1 ? numbers.Clone() : numbers.CvtColor(ColorConversionCodes.BGR2GRAY);
        }

        return numbers.MapTo(MatType.CV_64FC1, (Vec3d colour) => Brightness(colour.Item0, colour.Item1, colour.Item2));
    }

    public static double Brightness(double blue, double green, double red) =>
        (0.114 * blue) + (0.587 * green) + (0.299 * red);

    /// <summary>
    /// The least and greatest measurable value of <paramref name="image"/>, in any channel; zeros if it has none.
    /// </summary>
    public (double Least, double Most) RangeOf(Mat image)
    {
        (double Least, double Most) range = (double.PositiveInfinity, double.NegativeInfinity);
        for (int index = 0; index < image.Channels(); index++)
        {
            using Mat? channel = image.Channels() == 1 ? null : image.ExtractChannel(index);
            InputArray? where = Measurable is null ? null : (InputArray)Measurable;
            Cv2.MinMaxLoc(channel ?? image, out double least, out double most, out _, out _, where);
            range = (Math.Min(range.Least, least), Math.Max(range.Most, most));
        }

        return range;
    }

    /// <summary>An 8-bit BGR copy, which the caller disposes.</summary>
    public Mat ToBgr() => ToBgr(Black, White);

    /// <summary>An 8-bit BGR copy in which these values are black and white.</summary>
    public Mat ToBgr(double black, double white)
    {
        double scale = white > black ? byte.MaxValue / (white - black) : 0;
        Mat bgr = Pixels.Converted(MatType.CV_8U, scale, -black * scale);
        if (Missing is not null)
        {
            bgr.SetTo(Scalar.Black, Missing);
        }

        if (bgr.Channels() == 1)
        {
            Cv2.CvtColor(bgr, bgr, ColorConversionCodes.GRAY2BGR);
        }

        return bgr;
    }

    public void Dispose()
    {
        Stored.Dispose();
        Pixels.Dispose();
        Missing?.Dispose();
        Measurable?.Dispose();
    }

    /// <summary>
    /// Sixteen bits are kept only where they hold more than eight, so that both forms of a picture round alike.
    /// </summary>
    private static bool TryNarrow(Mat pixels)
    {
        using Mat narrow = pixels.Converted(MatType.CV_8U, 1 / Widening),
            restored = narrow.Converted(MatType.CV_16U, Widening);
        if (Cv2.Norm(pixels, restored, NormTypes.INF) > 0)
        {
            return false;
        }

        narrow.CopyTo(pixels);
        return true;
    }

    /// <summary>Black on clear: the drawing is all in the alpha.</summary>
    private void DrawAlpha(Mat alpha, Mat transparent, double white)
    {
        double opaque = Cv2.Norm(alpha, NormTypes.INF);
        alpha.ConvertTo(Pixels, Pixels.Depth(), opaque > 0 ? white / opaque : 0);
        Pixels.SetTo(Scalar.Black, transparent);
    }

    /// <summary>A picture of one value has no range, and is white if that value is above 0.</summary>
    private (double Black, double White) FindScale() => RangeOf(Pixels) switch
    {
        (double least, double most) when least < most => (least, most),
        (_, > 0 and double only) => (0, only),
        _ => (0, 1),
    };
}
