using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Valid;
using Point = OpenCvSharp.Point;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>Holds a component's polygons to their definition, with NetTopologySuite as the judge of validity.</summary>
internal static class PolygonOracle
{
    private static readonly GeometryFactory Factory = new();

    public static void AssertPolygons(LabelResult result)
    {
        foreach (Component part in result.Components)
        {
            using Mat box = result.Labels[part.Box],
                alone = box.InRange(Scalar.All(part.Label), Scalar.All(part.Label));
            Assert.That(Fault(result.PolygonsOf(part.Label), part, alone), Is.Null, $"{part}");
        }
    }

    public static MultiPolygon ToGeometry(IEnumerable<ComponentPolygon> polygons) => Factory.CreateMultiPolygon(
        [.. polygons.Select(polygon => Factory.CreatePolygon(Close(polygon.Shell), [.. polygon.Holes.Select(Close)]))]);

    private static string Fault(IReadOnlyList<ComponentPolygon> polygons, Component part, Mat alone)
    {
        MultiPolygon geometry = ToGeometry(polygons);
        Point[][] rings = [.. polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))];
        var bounds = new Envelope(part.Box.Left, part.Box.Right, part.Box.Top, part.Box.Bottom);
        using var pieces = new Mat();
        return new IsValidOp(geometry).ValidationError?.ToString()
            ?? Unless(geometry.Area == part.Area, $"an area of {geometry.Area}")
            ?? Unless(geometry.EnvelopeInternal.Equals(bounds), $"the bounds {geometry.EnvelopeInternal}")
            ?? Unless(
                polygons.Count == Cv2.ConnectedComponents(alone, pieces, PixelConnectivity.Connectivity4) - 1,
                "the count")
            ?? Unless(Fill(rings, part.Box).SequenceEqual(alone.AsSpan<byte>()), "other pixels")
            ?? Unless(rings.All(TurnsAtEachCorner), "a corner that is none")
            ?? Unless(rings.All(ring => ring[0] == ring.MinBy(Raster)), "a ring's start")
            ?? Unless(polygons.All(polygon => Signed(polygon.Shell) > 0), "a shell's direction")
            ?? Unless(polygons.All(polygon => polygon.Holes.All(hole => Signed(hole) < 0)), "a hole's direction")
            ?? Unless(IsInRasterOrder(polygons.Select(polygon => polygon.Shell)), "the order of polygons")
            ?? Unless(polygons.All(polygon => IsInRasterOrder(polygon.Holes)), "the order of holes");
    }

    private static string Unless(bool holds, string fault) => holds ? null : fault;

    private static LinearRing Close(Point[] ring) =>
        Factory.CreateLinearRing([.. ring.Append(ring[0]).Select(corner => new Coordinate(corner.X, corner.Y))]);

    private static (int, int) Raster(Point corner) => (corner.Y, corner.X);

    private static bool IsInRasterOrder(IEnumerable<Point[]> rings) =>
        rings.SequenceEqual(rings.OrderBy(ring => Raster(ring[0])));

    private static IEnumerable<(Point From, Point To)> Sides(Point[] ring) => ring.Zip([.. ring[1..], ring[0]]);

    /// <summary>Positive for clockwise on screen.</summary>
    private static long Signed(Point[] ring) => Sides(ring).Sum(side => (long)side.From.X * (side.To.Y - side.From.Y));

    private static bool TurnsAtEachCorner(Point[] ring)
    {
        (bool Level, bool Upright)[] sides =
            [.. Sides(ring).Select(side => (side.From.Y == side.To.Y, side.From.X == side.To.X))];
        return sides.Zip([.. sides[1..], sides[0]])
            .All(pair => pair.First.Level != pair.First.Upright && pair.First.Level != pair.Second.Level);
    }

    /// <summary>A pixel is inside if an odd number of upright sides lie to its left.</summary>
    private static byte[] Fill(Point[][] rings, Rect box)
    {
        byte[] pixels = new byte[box.Width * box.Height];
        foreach ((Point from, Point to) in rings.SelectMany(Sides))
        {
            for (int y = Math.Min(from.Y, to.Y); y < Math.Max(from.Y, to.Y); y++)
            {
                for (int x = from.X; x < box.Right; x++)
                {
                    pixels[((y - box.Y) * box.Width) + x - box.X] ^= byte.MaxValue;
                }
            }
        }

        return pixels;
    }
}
