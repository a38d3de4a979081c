using Ccl.Files.Places;

namespace Ccl.OpenCv.Demo.Measuring;

/// <summary>The lengths of an outline that no one factor gives when a pixel's sides differ.</summary>
internal readonly record struct PhysicalOutline(double Perimeter, double MaxFeret, double MinFeret)
{
    /// <summary>Needs the result's outlines and regions. A joined component may be in several pieces.</summary>
    public static PhysicalOutline Of(Component part, LabelResult result, Calibration scale, bool isJoined)
    {
        if (scale.Width == scale.Height)
        {
            ComponentOutline outline = part.Outline;
            return new(outline.Perimeter * scale.Width, outline.MaxFeret * scale.Width, outline.MinFeret * scale.Width);
        }

        Point2d[] Stretch(Point[] points) =>
            [.. points.Select(point => new Point2d(point.X * scale.Width, point.Y * scale.Height))];
        Point[][] contours = isJoined ? ContoursOfPieces(part, result) : [result.ContourOf(part.Label)];
        Point2d[] hull = Stretch(Cv2.ConvexHull(contours.SelectMany(contour => contour)));
        return new(
            contours.Sum(contour => Edges(Stretch(contour)).Sum(edge => edge.From.DistanceTo(edge.To))),
            hull.Max(one => hull.Max(other => one.DistanceTo(other))),
            hull.Length < 3 ? 0 : Edges(hull).Min(edge => hull.Max(point => DistanceFrom(edge.From, edge.To, point))));
    }

    private static Point[][] ContoursOfPieces(Component part, LabelResult result)
    {
        using Mat mask = result.MaskOf(part.Label);
        Cv2.FindContours(mask, out Point[][] contours, out HierarchyIndex[] tree, RetrievalModes.CComp,
            ContourApproximationModes.ApproxSimple);
        return [.. contours.Where((_, index) => tree[index].Parent < 0)];
    }

    private static IEnumerable<(Point2d From, Point2d To)> Edges(Point2d[] ring) => ring.Zip([.. ring[1..], ring[0]]);

    private static double DistanceFrom(Point2d from, Point2d to, Point2d point) =>
        Math.Abs((to - from).CrossProduct(point - from)) / from.DistanceTo(to);
}
