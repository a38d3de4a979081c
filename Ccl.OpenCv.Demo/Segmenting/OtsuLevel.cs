using System.Globalization;
using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>
/// Otsu's level for any depth. OpenCV finds it for 8 and 16 bits, and other samples are stretched to 16.
/// </summary>
internal static class OtsuLevel
{
    /// <summary>
    /// The level of the <paramref name="measurable"/> pixels, which lie from <paramref name="least"/> to
    /// <paramref name="most"/>.
    /// </summary>
    public static double Find(Mat grey, Mat? measurable, double least, double most)
    {
        if (grey.Depth() is MatType.CV_8U or MatType.CV_16U)
        {
            return OfIntegers(grey, measurable);
        }

        double step = (most / ushort.MaxValue) - (least / ushort.MaxValue);

        // OpenCV would scale in single precision, where values far from zero lose their digits.
        ushort Stretch(double value) => ushort.CreateSaturating(Math.Round(((value / 2) - (least / 2)) / (step / 2)));
        using Mat stretched = grey.Depth() == MatType.CV_32F
            ? grey.Map(MatType.CV_16U, (float value) => Stretch(value))
            : grey.Map<double, ushort>(MatType.CV_16U, Stretch);
        double level = least + ((OfIntegers(stretched, measurable) + 0.5) * step);

        // The next short decimal, so that the printed level is the very one applied.
        double exponent = Math.Floor(Math.Log10(step / 2)), count = Math.Ceiling(level / Math.Pow(10, exponent));
        string text = $"{count:F0}e{exponent + 0.0}";
        return double.TryParse(text, CultureInfo.InvariantCulture, out double rounded) && rounded < most
            ? rounded
            : level;
    }

    private static double OfIntegers(Mat grey, Mat? measurable)
    {
        using Mat? chosen = measurable is null ? null
            : grey.Depth() == MatType.CV_8U ? Gather<byte>(grey, measurable)
            : Gather<ushort>(grey, measurable);
        using var scratch = new Mat();
        return Cv2.Threshold(chosen ?? grey, scratch, 0, 1, ThresholdTypes.Otsu);
    }

    private static Mat Gather<T>(Mat grey, Mat mask)
        where T : unmanaged
    {
        var gathered = new Mat(1, Cv2.CountNonZero(mask), grey.Type());
        Span<T> target = gathered.RowOf<T>(0);
        for (int y = 0, count = 0, height = grey.Rows; y < height; y++)
        {
            Span<T> row = grey.RowOf<T>(y);
            Span<byte> isChosen = mask.RowOf<byte>(y);
            for (int x = 0; x < row.Length; x++)
            {
                if (isChosen[x] != 0)
                {
                    target[count++] = row[x];
                }
            }
        }

        return gathered;
    }
}
