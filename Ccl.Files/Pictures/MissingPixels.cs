namespace Ccl.Files.Pictures;

/// <summary>Masks of the pixels that have no value to speak of. Each is a new Mat, or null for no mask.</summary>
internal static class MissingPixels
{
    /// <summary>No-data and NaN pixels.</summary>
    public static Mat? Find(Mat pixels, Mat? noData) => Join(noData?.Clone(), Outside(pixels, double.PositiveInfinity));

    /// <summary>Pixels that are neither <paramref name="missing"/> nor infinite.</summary>
    public static Mat? FindMeasurable(Mat pixels, Mat? missing)
    {
        Mat? mask = Join(missing?.Clone(), Outside(pixels, double.MaxValue));
        if (mask is not null)
        {
            Cv2.BitwiseNot(mask, mask);
        }

        return mask;
    }

    /// <summary>
    /// Pixels at most half as opaque as the most opaque, so that a translucent overlay keeps its shapes.
    /// </summary>
    public static Mat? FindTransparent(Mat alpha)
    {
        alpha.MinMaxLoc(out double least, out double most);
        return least == most && most > 0 ? null : alpha.Where(CmpTypes.LE, most / 2);
    }

    /// <summary>The union of two masks, which it takes over.</summary>
    public static Mat? Join(Mat? first, Mat? second)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        Cv2.BitwiseOr(first, second, first);
        second.Dispose();
        return first;
    }

    /// <summary>Pixels with a channel that is NaN, or larger in size than <paramref name="limit"/>.</summary>
    private static Mat? Outside(Mat pixels, double limit)
    {
        using Mat? samples = pixels.Depth() switch
        {
            MatType.CV_32F =>
                pixels.Map(MatType.CV_8U, (float value) => Math.Abs(value) <= limit ? byte.MinValue : byte.MaxValue),
            MatType.CV_64F =>
                pixels.Map(MatType.CV_8U, (double value) => Math.Abs(value) <= limit ? byte.MinValue : byte.MaxValue),
            _ => null,
        };
        if (samples is null || Cv2.Norm(samples, NormTypes.INF) == 0)
        {
            return null;
        }

        Mat mask = samples.InRange(Scalar.All(0), Scalar.All(0));
        Cv2.BitwiseNot(mask, mask);
        return mask;
    }
}
