using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Measuring;

/// <summary>
/// The values under one component, in the file's own units. The library measures pixels too, but not 32-bit integers,
/// doubles or volumes, and it knows nothing of the no-data pixels that a filled hole takes in.
/// </summary>
internal struct Intensity
{
    private long count;
    private double least, most, mean, total, squaredDeviations;

    public readonly double Min => count > 0 ? least : double.NaN;

    public readonly double Max => count > 0 ? most : double.NaN;

    public readonly double Mean => total / count;

    public readonly double StdDev => Math.Sqrt(squaredDeviations / count);

    /// <summary>Item i is for label i. <paramref name="count"/> includes the background.</summary>
    public static Intensity[] Measure(Picture picture, Mat labels, int count)
    {
        var intensities = new Intensity[count];
        using Mat numbers = picture.Stored.ToNumbers(), grey = Picture.ToGrey(numbers), wide = new();
        for (int y = 0, height = grey.Rows; y < height; y++)
        {
            using Mat row = grey.RowRange(y, y + 1);
            row.ConvertTo(wide, MatType.CV_64F);
            Span<double> values = wide.RowOf<double>(0);
            Span<int> owners = labels.RowOf<int>(y);
            Span<byte> missing = picture.Missing is null ? [] : picture.Missing.RowOf<byte>(y);
            for (int x = 0; x < owners.Length; x++)
            {
                if (owners[x] != 0 && (missing.IsEmpty || missing[x] == 0))
                {
                    intensities[owners[x]].Add(values[x]);
                }
            }
        }

        return intensities;
    }

    /// <summary>
    /// Welford's update, which keeps the deviation of values far from zero. The running mean drifts, so the total gives
    /// the mean.
    /// </summary>
    private void Add(double value)
    {
        least = count == 0 ? value : Math.Min(least, value);
        most = count == 0 ? value : Math.Max(most, value);
        total += value;
        double step = value - mean;
        mean += step / ++count;
        squaredDeviations += step * (value - mean);
    }
}
