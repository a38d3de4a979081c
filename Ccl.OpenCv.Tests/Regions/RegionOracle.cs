namespace Ccl.OpenCv.Tests.Regions;

/// <summary>What OpenCV says of one component, given a mask of its box that holds it alone.</summary>
internal static class RegionOracle
{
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

    public static Point[] Contour(Mat alone, Point origin) =>
        Cv2.FindContoursAsArray(alone, RetrievalModes.External, ContourApproximationModes.ApproxSimple, origin).Single();

    public static ComponentOutline Outline(Mat alone, Point origin)
    {
        Point[] contour = Contour(alone, origin), hull = Cv2.ConvexHull(contour);
        return new ComponentOutline
        {
            Perimeter = Cv2.ArcLength(contour, closed: true),
            Area = Cv2.ContourArea(contour),
            ConvexArea = Cv2.ContourArea(hull),
            MinAreaRect = Cv2.MinAreaRect(contour),
            MaxFeret = Math.Sqrt(hull.Max(from => hull.Max(to => SquaredLength(to - from)))),
            MinFeret = hull.Length < 3 ? 0 : Math.Sqrt(hull.Select((from, i) => SquaredWidth(hull, from, hull[(i + 1) % hull.Length])).Min()),
            HoleCount = Cv2.FindContoursAsArray(alone, RetrievalModes.CComp, ContourApproximationModes.ApproxSimple).Length - 1,
        };
    }

    /// <summary>Every digit of every measure, so that equal text means equal bits.</summary>
    public static string Describe(ComponentOutline outline)
    {
        RotatedRect box = outline.MinAreaRect;
        return $"perimeter {outline.Perimeter}, area {outline.Area} of {outline.ConvexArea}, Feret {outline.MinFeret} to {outline.MaxFeret}, "
            + $"{outline.HoleCount} holes, {box.Size.Width}x{box.Size.Height} at {box.Center.X},{box.Center.Y} turned {box.Angle}";
    }

    private static double SquaredLength(Point side) => ((double)side.X * side.X) + ((double)side.Y * side.Y);

    private static double SquaredWidth(Point[] hull, Point from, Point to)
    {
        double height = hull.Max(point => Math.Abs(((double)(to.X - from.X) * (point.Y - from.Y)) - ((double)(to.Y - from.Y) * (point.X - from.X))));
        return height * height / SquaredLength(to - from);
    }
}
