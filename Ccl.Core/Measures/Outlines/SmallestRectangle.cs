using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;

namespace Ccl.Core.Measures.Outlines;

/// <summary>
/// Toussaint's rotating calipers: four jaws at right angles turn through a quarter circle, stopping at each side of the
/// hull. To give OpenCV's very bits, every product and sum is rounded to 32 bits, and of equal areas the last one wins.
/// </summary>
internal static class SmallestRectangle
{
    private const float Upright = -90;

    public static RotatedBox Around(ReadOnlySpan<Vertex> hull) => hull.Length switch
    {
        1 => new RotatedBox(new Float2(hull[0].X, hull[0].Y), default(Float2), Upright),
        2 => AroundLine(hull[0], hull[1]),
        _ => AroundPolygon(hull),
    };

    /// <summary>The first end is the one on the right, or the lower end of an upright line.</summary>
    private static RotatedBox AroundLine(Vertex first, Vertex second)
    {
        var centre = new Float2(((float)first.X + second.X) * 0.5f, ((float)first.Y + second.Y) * 0.5f);
        float x = (float)first.X - second.X, y = (float)first.Y - second.Y, length = Length(x, y);
        return x == 0 ? new RotatedBox(centre, new Float2(length, 0), Upright)
            : y < 0 ? new RotatedBox(centre, new Float2(length, 0), Degrees(Math.Atan2(y, x)))
            : new RotatedBox(centre, new Float2(0, length), Degrees(-Math.Atan2(x, y)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RotatedBox AroundPolygon(ReadOnlySpan<Vertex> hull)
    {
        // The vertex that each jaw rests on, clockwise from the top, and the side that follows it, turned to the top
        // jaw's frame.
        Span<int> rests = [0, 0, 0, 0];
        Span<Float2> sides = [default, default, default, default];
        FindRests(hull).CopyTo(rests);
        for (int jaw = 0; jaw < 4; jaw++)
        {
            sides[jaw] = SideAfter(hull, rests[jaw], jaw);
        }

        Fit best = default;
        float leastArea = float.MaxValue;
        for (int stop = 0; stop < hull.Length; stop++)
        {
            int jaw = 0;
            for (int other = 1; other < 4; other++)
            {
                jaw = sides[other].Y * sides[jaw].X < sides[other].X * sides[jaw].Y ? other : jaw;
            }

            Float2 side = sides[jaw];
            float scale = (float)(1 / Math.Sqrt(((double)side.X * side.X) + ((double)side.Y * side.Y)));
            float cos = side.X * scale, sin = side.Y * scale;
            rests[jaw] = rests[jaw] + 1 == hull.Length ? 0 : rests[jaw] + 1;
            sides[jaw] = SideAfter(hull, rests[jaw], jaw);

            Float2 across = Between(hull[rests[3]], hull[rests[1]]), down = Between(hull[rests[0]], hull[rests[2]]);
            float width = (across.X * cos) + (across.Y * sin), height = (down.Y * cos) - (down.X * sin);
            if (width * height <= leastArea)
            {
                leastArea = width * height;
                best = new Fit(hull[rests[3]], hull[rests[0]], cos, sin, width, height);
            }
        }

        return best.ToRectangle();
    }

    /// <summary>The first vertex to reach farthest up, right, down and left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> FindRests(ReadOnlySpan<Vertex> hull)
    {
        Vector128<int> rests = default, farthest = Vector128.Create(int.MinValue);
        for (int i = 0; i < hull.Length; i++)
        {
            Vector128<int> reach = Vector128.Create(-hull[i].Y, hull[i].X, hull[i].Y, -hull[i].X);
            rests = Vector128.ConditionalSelect(Vector128.GreaterThan(reach, farthest), Vector128.Create(i), rests);
            farthest = Vector128.Max(farthest, reach);
        }

        return rests;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Float2 SideAfter(ReadOnlySpan<Vertex> hull, int vertex, int quarterTurns)
    {
        Float2 side = Between(hull[vertex], hull[vertex + 1 == hull.Length ? 0 : vertex + 1]);
        ReadOnlySpan<float> turning = [side.X, side.Y, -side.X, -side.Y, side.X];
        return new Float2(turning[quarterTurns], turning[quarterTurns + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Float2 Between(Vertex from, Vertex to) => new((float)to.X - from.X, (float)to.Y - from.Y);

    private static float Length(double x, double y) => (float)Math.Sqrt((x * x) + (y * y));

    private static float Degrees(double radians) => (float)(radians * 180 / Math.PI);

    /// <summary>
    /// A rectangle whose top side has the direction (Cos, Sin), with a point on its left side and one on its top.
    /// </summary>
    private readonly record struct Fit(Vertex OnLeft, Vertex OnTop, float Cos, float Sin, float Width, float Height)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public RotatedBox ToRectangle()
        {
            // Cramer's rule gives the corner where those two sides meet.
            float left = (Cos * OnLeft.X) + (Sin * OnLeft.Y), top = (Cos * OnTop.Y) - (Sin * OnTop.X);
            float inverse = 1 / ((Cos * Cos) + (Sin * Sin));
            float cornerX = ((left * Cos) - (top * Sin)) * inverse, cornerY = ((top * Cos) + (left * Sin)) * inverse;

            Float2 along = new(Cos * Width, Sin * Width), down = new(-Sin * Height, Cos * Height);
            var centre = new Float2(cornerX + ((along.X + down.X) * 0.5f), cornerY + ((along.Y + down.Y) * 0.5f));
            float first = Length(along.X, along.Y), second = Length(down.X, down.Y);
            return along.X == 0 && along.Y > 0
                ? new RotatedBox(centre, new Float2(first, second), Upright)
                : new RotatedBox(centre, new Float2(second, first), Degrees(-Math.Atan2(along.X, along.Y)));
        }
    }
}
