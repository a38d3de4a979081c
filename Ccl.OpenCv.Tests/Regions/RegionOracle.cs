using System.Runtime.InteropServices;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>What OpenCV says of one component, given a mask of its box that holds it alone.</summary>
internal static class RegionOracle
{
    /// <summary>Checks all that a result with regions holds of each component.</summary>
    public static void AssertRegions(LabelResult result, Answer expected, LabelOptions options)
    {
        Assert.That(result.Count, Is.EqualTo(expected.Count));
        using var colours = new Mat(expected.Labels.Size(), MatType.CV_8UC3);
        byte[] bytes = new byte[colours.Total() * 3];
        new Random(5).NextBytes(bytes);
        Marshal.Copy(bytes, 0, colours.Data, bytes.Length);
        IReadOnlyList<PixelStatistics> statistics = result.MeasurePixels(colours);
        Assert.That(statistics, Has.Count.EqualTo(expected.Count - 1));
        for (int label = 1; label < expected.Count; label++)
        {
            using Mat alone = Alone(expected, label, out Rect box), mask = result.MaskOf(label), pixels = colours[box];
            string difference = Answer.Difference(alone, mask, "mask")
                ?? (result.RunsOf(label).SequenceEqual(Runs(alone, box.Location)) ? null : "runs")
                ?? (result.ContourOf(label).SequenceEqual(Contour(alone, box.Location)) ? null : "contour")
                ?? (options.MeasureOutline
                    ? Difference(Outline(alone, box.Location), result.Components[label - 1].Outline)
                    : null)
                ?? Difference(pixels, alone, statistics[label - 1]);
            Assert.That(difference, Is.Null, $"label {label} at {box}");
        }

        if (options.Outputs.HasFlag(LabelOutputs.Labels))
        {
            Oracle.AssertSame(expected.Labels, result.Labels);
        }
    }

    public static Mat Alone(Answer answer, int label, out Rect box)
    {
        box = answer.Stats.At<Rect>(label, 0);
        using Mat labels = answer.Labels[box];
        return labels.InRange(new Scalar(label), new Scalar(label));
    }

    public static string Difference(ComponentOutline expected, ComponentOutline actual) =>
        Describe(expected) == Describe(actual) ? null : $"{Describe(actual)}, not {Describe(expected)}";

    /// <summary>
    /// OpenCV multiplies by the count's reciprocal and subtracts squares, so its last digits are not a standard to
    /// meet.
    /// </summary>
    public static string Difference(Mat pixels, Mat alone, PixelStatistics actual)
    {
        Cv2.MeanStdDev(pixels, out Scalar mean, out Scalar deviation, alone);
        Scalar min = default, max = default;
        for (int i = 0; i < pixels.Channels(); i++)
        {
            using Mat channel = pixels.ExtractChannel(i);
            Cv2.MinMaxLoc(channel, out double least, out double greatest, out _, out _, alone);
            min[i] = least;
            max[i] = greatest;
        }

        bool isSame = (actual.Min, actual.Max) == (min, max) && Enumerable.Range(0, 4).All(i =>
        {
            double scale = Math.Max(Math.Abs(min[i]), Math.Abs(max[i]));
            return Math.Abs(actual.Mean[i] - mean[i]) <= 1e-13 * scale
                && Math.Abs((actual.StdDev[i] * actual.StdDev[i]) - (deviation[i] * deviation[i]))
                    <= 1e-13 * scale * scale;
        });
        return isSame
            ? null
            : $"{(actual.Min, actual.Max, actual.Mean, actual.StdDev)}, not {(min, max, mean, deviation)}";
    }

    public static PixelRun[] Runs(Mat alone, Point origin)
    {
        var runs = new List<PixelRun>();
        int width = alone.Cols, height = alone.Rows;
        ReadOnlySpan<byte> pixels = alone.AsSpan<byte>();
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                int first = x;
                while (x < width && pixels[(y * width) + x] != 0)
                {
                    x++;
                }

                if (x > first)
                {
                    runs.Add(new PixelRun(origin.Y + y, origin.X + first, x - first));
                }
            }
        }

        return [.. runs];
    }

    /// <summary>That of the first 8-connected piece.</summary>
    public static Point[] Contour(Mat alone, Point origin) =>
        Cv2.FindContoursAsArray(alone, RetrievalModes.External, ContourApproximationModes.ApproxSimple, origin)[^1];

    /// <summary>Of several pieces, the hull spans all, and the other measures are sums.</summary>
    public static ComponentOutline Outline(Mat alone, Point origin)
    {
        (Point[][] contours, HierarchyIndex[] hierarchy) =
            ContourAnswer.OpenCv(alone, RetrievalModes.CComp, ContourApproximationModes.ApproxSimple, origin);
        Point[][] pieces = [.. contours.Where((_, i) => hierarchy[i].Parent < 0).Reverse()];
        Point[] corners = [.. pieces.SelectMany(piece => piece)], hull = Cv2.ConvexHull(corners);
        return new ComponentOutline
        {
            Perimeter = pieces.Sum(piece => Cv2.ArcLength(piece, closed: true)),
            Area = pieces.Sum(piece => Cv2.ContourArea(piece)),
            ConvexArea = Cv2.ContourArea(hull),
            MinAreaRect = Cv2.MinAreaRect(corners),
            MaxFeret = Math.Sqrt(hull.Max(from => hull.Max(to => SquaredLength(to - from)))),
            MinFeret = hull.Length < 3
                ? 0
                : Math.Sqrt(hull.Select((from, i) => SquaredWidth(hull, from, hull[(i + 1) % hull.Length])).Min()),
            HoleCount = contours.Length - pieces.Length,
        };
    }

    /// <summary>Every digit of every measure, so that equal text means equal bits.</summary>
    private static string Describe(ComponentOutline outline)
    {
        RotatedRect box = outline.MinAreaRect;
        return $"perimeter {outline.Perimeter}, area {outline.Area} of {outline.ConvexArea}, Feret "
            + $"{outline.MinFeret} to "
            + $"{outline.MaxFeret}, "
            + $"{outline.HoleCount} holes, {box.Size.Width}x{box.Size.Height} at {box.Center.X},{box.Center.Y} turned "
            + $"{box.Angle}";
    }

    private static double SquaredLength(Point side) => ((double)side.X * side.X) + ((double)side.Y * side.Y);

    private static double SquaredWidth(Point[] hull, Point from, Point to)
    {
        double height =
            hull.Max(
                point => Math.Abs(
                    ((double)(to.X - from.X) * (point.Y - from.Y)) - ((double)(to.Y - from.Y) * (point.X - from.X))));
        return height * height / SquaredLength(to - from);
    }
}
