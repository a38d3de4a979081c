using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// Links each pixel to the neighbour that the flood visits first, and lists the saddles. That spares visiting the
/// pixels in order. A pixel always ends up in that neighbour's piece, which it either joins or takes with it. And where
/// its visited neighbours touch one another, their pieces have met already, so it decides nothing.
/// </summary>
internal static unsafe class Ascent<T, TRule>
    where T : unmanaged, IBinaryInteger<T>
    where TRule : struct, ILineRule
{
    private const int AllNeighbours = 0b111_101_111, SideNeighbours = 0b010_101_010, Centre = 4;

    private static int Lanes => Relief<T>.Lanes;

    /// <summary>With <paramref name="componentsAbut"/>, a neighbour may be foreground and yet not count.</summary>
    public static void Link(in Relief<T> relief, RunList runs, SplitBand band, bool componentsAbut)
    {
        band.SaddleCount = 0;
        nint pitch = relief.Pitch;
        T* components = null;
        if (componentsAbut)
        {
            components = Relief<T>.Aligned(band.Rows, (3L * pitch) + (2 * Lanes)) + Lanes + pitch;
            components[-pitch - 1] = T.Zero;
            relief.PaintComponents(runs, band.Top - 1, components);
            relief.PaintComponents(runs, band.Top, components + pitch);
        }

        for (int y = band.Top; y < band.Bottom; y++)
        {
            if (componentsAbut)
            {
                long size = 2L * pitch * sizeof(T);
                Buffer.MemoryCopy(components, components - pitch, size, size);
                relief.PaintComponents(runs, y + 1, components + pitch);
            }

            LinkRow(relief, runs, band, y, components);
        }
    }

    //  a b c     A neighbour is visited before x if it is higher, and a, b, c and d also if they are as high.
    //  d x e
    //  f g h
    [MethodImpl(Compile.HotLoop)]
    private static void LinkRow(in Relief<T> relief, RunList runs, SplitBand band, int y, T* components)
    {
        nint pitch = relief.Pitch, rowPlace = y * pitch;
        T* heights = relief.Heights + rowPlace, links = relief.Links + rowPlace;
        bool hasLinksAbove = y > band.Top;
        for (ComponentRun* run = runs.From(y), end = runs.From(y + 1); run < end; run++)
        {
            for (nint x = run->Start; x < run->End; x += Lanes)
            {
                relief.AssertInside(rowPlace + x + Lanes - 1);
                T* at = heights + x, above = at - pitch, below = at + pitch;
                Vector256<T> a = Vector256.Load(above - 1), b = Vector256.Load(above), c = Vector256.Load(above + 1);
                Vector256<T> d = Vector256.Load(at - 1), e = Vector256.Load(at + 1);
                Vector256<T> f = Vector256.Load(below - 1), g = Vector256.Load(below), h = Vector256.Load(below + 1);
                if (components != null)
                {
                    T* own = components + x;
                    a &= AreEqual(own, -pitch - 1);
                    b &= AreEqual(own, -pitch);
                    c &= AreEqual(own, -pitch + 1);
                    d &= AreEqual(own, -1);
                    e &= AreEqual(own, 1);
                    f &= AreEqual(own, pitch - 1);
                    g &= AreEqual(own, pitch);
                    h &= AreEqual(own, pitch + 1);
                }

                Vector256<T> height = Vector256.Load(at), one = Vector256<T>.One, lower = height - one;
                Vector256<T> place = Relief<T>.All(rowPlace + x) + Relief<T>.Steps, link = place, highest = lower;

                // The row above lends its own links, which shortens the way to the peak.
                T* lent = links + x - pitch;
                Vector256<T> up = place - Relief<T>.All(pitch), down = place + Relief<T>.All(pitch);
                if (TRule.Diagonals)
                {
                    Climb(a, hasLinksAbove ? Vector256.Load(lent - 1) : up - one, ref highest, ref link);
                }

                Climb(b, hasLinksAbove ? Vector256.Load(lent) : up, ref highest, ref link);
                if (TRule.Diagonals)
                {
                    Climb(c, hasLinksAbove ? Vector256.Load(lent + 1) : up + one, ref highest, ref link);
                }

                Climb(d, place - one, ref highest, ref link);
                highest = Vector256.Max(highest, height);
                Climb(e, place + one, ref highest, ref link);
                if (TRule.Diagonals)
                {
                    Climb(f, down - one, ref highest, ref link);
                }

                Climb(g, down, ref highest, ref link);
                if (TRule.Diagonals)
                {
                    Climb(h, down + one, ref highest, ref link);
                }

                link.Store(links + x);

                b = Vector256.GreaterThan(b, lower);
                d = Vector256.GreaterThan(d, lower);
                e = Vector256.GreaterThan(e, height);
                g = Vector256.GreaterThan(g, height);
                Vector256<T> minusGroups =
                    CountsGroup(b, Vector256.GreaterThan(c, lower), e)
                        + CountsGroup(e, Vector256.GreaterThan(h, height), g)
                    + CountsGroup(g, Vector256.GreaterThan(f, height), d)
                    + CountsGroup(d, Vector256.GreaterThan(a, lower), b);
                uint saddles = (minusGroups + one).ExtractMostSignificantBits();
                if (saddles != 0)
                {
                    AddSaddles(relief, band, run, x, saddles, components);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> AreEqual(T* own, nint offset) =>
        Vector256.Equals(Vector256.Load(own), Vector256.Load(own + offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Climb(Vector256<T> height, Vector256<T> place, ref Vector256<T> highest, ref Vector256<T> link)
    {
        link = Vector256.ConditionalSelect(Vector256.GreaterThan(height, highest), place, link);
        highest = Vector256.Max(highest, height);
    }

    /// <summary>One term of Yokoi's count of the groups that the visited neighbours form, going clockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> CountsGroup(Vector256<T> side, Vector256<T> corner, Vector256<T> nextSide) =>
        TRule.Diagonals ? Vector256.AndNot(corner | nextSide, side) : Vector256.AndNot(side, corner & nextSide);

    [MethodImpl(Compile.HotLoop)]
    private static void AddSaddles(
        in Relief<T> relief, SplitBand band, ComponentRun* run, nint first, uint lanes, T* components)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint x = first + BitOperations.TrailingZeroCount(lanes), place = (run->Y * relief.Pitch) + x;
            if (x >= run->End)
            {
                return;
            }

            long height = Relief<T>.Widen(relief.Heights[place]);
            int visited = 0;
            for (int bit = 0; bit < 9; bit++)
            {
                nint offset = Saddle.Offset(bit, relief.Pitch);
                bool isEarlier = Relief<T>.Widen(relief.Heights[place + offset]) > height - (bit < Centre ? 1 : 0);
                visited |= (isEarlier & (components == null || components[x + offset] == components[x]) ? 1 : 0) << bit;
            }

            band.Saddles.Reserve(band.SaddleCount + 1L)[band.SaddleCount++] = new Saddle
            {
                Height = height,
                Place = place,
                Component = run->Component,
                Visited = visited & (TRule.Diagonals ? AllNeighbours : SideNeighbours),
            };
        }
    }
}
