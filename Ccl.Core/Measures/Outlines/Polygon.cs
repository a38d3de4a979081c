using System.Runtime.CompilerServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Measures.Outlines;

/// <summary>
/// Measures of a closed polygon. Length and area round as OpenCV's do, which read each coordinate as a 32-bit float.
/// </summary>
internal static class Polygon
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Length, double Area) Measure(ReadOnlySpan<Vertex> polygon)
    {
        double length = 0, twiceArea = 0;
        float lastX = polygon[^1].X, lastY = polygon[^1].Y;
        foreach (Vertex vertex in polygon)
        {
            float x = vertex.X, y = vertex.Y, across = x - lastX, down = y - lastY;
            length += MathF.Sqrt((across * across) + (down * down));
            twiceArea += ((double)lastX * y) - ((double)lastY * x);
            lastX = x;
            lastY = y;
        }

        return (length, Math.Abs(twiceArea / 2));
    }

    /// <summary>
    /// The least and greatest widths of a hull that runs clockwise on screen, from each side and the vertex farthest
    /// from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Min, double Max) Ferets(ReadOnlySpan<Vertex> hull)
    {
        if (hull.Length < 3)
        {
            return (0, Math.Sqrt(SquaredDistance(hull[0], hull[^1])));
        }

        double narrowest = double.MaxValue;
        long widest = 0;
        Vertex from = hull[^1];
        int far = 0;
        foreach (Vertex to in hull)
        {
            long height = Cross(from, to, hull[far]);
            while (true)
            {
                int next = far + 1 == hull.Length ? 0 : far + 1;
                long nextHeight = Cross(from, to, hull[next]);
                if (nextHeight <= height)
                {
                    break;
                }

                height = nextHeight;
                far = next;
            }

            widest = Max(widest, Max(SquaredDistance(from, hull[far]), SquaredDistance(to, hull[far])));
            double squaredWidth = (double)height * height / SquaredDistance(from, to);
            narrowest = Math.Min(narrowest, squaredWidth);
            from = to;
        }

        return (Math.Sqrt(narrowest), Math.Sqrt(widest));
    }

    // In a loop, Math.Max is a branch, and this one cannot be predicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Max(long first, long second) => first - ((first - second) & ((first - second) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Cross(Vertex from, Vertex to, Vertex point) =>
        ((long)(to.X - from.X) * (point.Y - from.Y)) - ((long)(to.Y - from.Y) * (point.X - from.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SquaredDistance(Vertex from, Vertex to) =>
        ((long)(to.X - from.X) * (to.X - from.X)) + ((long)(to.Y - from.Y) * (to.Y - from.Y));
}
