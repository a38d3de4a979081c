using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures.Outlines;

/// <summary>
/// The convex hull of outer contours, clockwise on screen and from the vertex at which <c>Cv2.ConvexHull</c> starts:
/// that vertex decides between rectangles of equal area. Rows take the place of a sort.
/// </summary>
internal sealed unsafe class ContourHull(BufferSet buffers)
{
    private readonly NativeBuffer<RowEnds> rows = buffers.Native<RowEnds>();
    private readonly NativeBuffer<Visit> visits = buffers.Native<Visit>();
    private readonly NativeBuffer<Vertex> hull = buffers.Native<Vertex>();

    /// <summary>The hull's vertices, valid until the next call.</summary>
    /// <param name="contour">One contour, or several end to end. Its first point is the first in raster order.</param>
    /// <param name="height">The rows that it spans.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vertex> Find(ReadOnlySpan<Vertex> contour, int height)
    {
        if (contour.Length == 1)
        {
            return contour;
        }

        RowEnds* ends = rows.Reserve(height);
        Visit* stack = visits.Reserve(Math.Min(contour.Length, 2L * height) + 3);
        FindRowEnds(contour, ends, height);
        int count = Wrap(contour, ends, height, stack);
        Bounds.Within(visits, stack, count + 1L);

        Vertex* vertices = hull.Reserve(count);
        for (int i = 0, from = FirstVertex(new Span<Visit>(stack, count), contour); i < count; i++)
        {
            vertices[i] = new Vertex(stack[from].X, stack[from].Y);
            from = from + 1 == count ? 0 : from + 1;
        }

        return new ReadOnlySpan<Vertex>(vertices, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindRowEnds(ReadOnlySpan<Vertex> contour, RowEnds* rows, int height)
    {
        for (int y = 0; y < height; y++)
        {
            rows[y].Left = long.MaxValue;
            rows[y].Right = 0;
        }

        rows -= contour[0].Y;
        for (int i = 0; i < contour.Length; i++)
        {
            Bounds.Index(contour[i].Y - contour[0].Y, height);
            RowEnds* row = rows + contour[i].Y;
            long key = ((long)contour[i].X << 32) + (uint)~i, left = key - row->Left, right = row->Right - key;
            row->Left += left & (left >> 63);
            row->Right -= right & (right >> 63);
        }
    }

    /// <summary>Goes down the right side and up the left, from the contour's start and back to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Wrap(ReadOnlySpan<Vertex> contour, RowEnds* rows, int height, Visit* stack)
    {
        Vertex start = contour[0];
        Visit* top = stack;
        *top = new Visit(start.X, start.Y, Place: 0);
        for (int y = rows[0].Right >> 32 == start.X ? 1 : 0; y < height; y++)
        {
            if (rows[y].Left != long.MaxValue)
            {
                top = Push(stack, top, rows[y].Right, start.Y + y);
            }
        }

        Visit* bottom = top;
        for (int y = rows[height - 1].Left >> 32 == top->X ? height - 2 : height - 1; y >= 0; y--)
        {
            if (rows[y].Left != long.MaxValue)
            {
                top = Push(bottom, top, rows[y].Left, start.Y + y);
            }
        }

        return (int)(top - stack);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Visit* Push(Visit* floor, Visit* top, long key, int y)
    {
        long x = key >> 32;
        while (top > floor && (top->X - top[-1].X) * (long)(y - top->Y) <= (top->Y - top[-1].Y) * (x - top->X))
        {
            top--;
        }

        top[1] = new Visit((int)x, y, ~(int)key);
        return top + 1;
    }

    /// <summary>
    /// The vertex from which the places in the contour only fall, or only rise; failing that, the lowest on the far
    /// right.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstVertex(Span<Visit> hull, ReadOnlySpan<Vertex> contour)
    {
        // Clockwise from the top, each of these is the last vertex to reach its side of the box.
        int right = 0, bottom = 0, left = 0;
        for (int i = 1; i < hull.Length; i++)
        {
            right = hull[i].X > hull[right].X || (hull[i].X == hull[right].X && hull[i].Y > hull[right].Y) ? i : right;
            bottom = hull[i].Y >= hull[bottom].Y ? i : bottom;
            left = hull[i].X < hull[left].X || (hull[i].X == hull[left].X && hull[i].Y < hull[left].Y) ? i : left;
        }

        if (hull.Length < 3)
        {
            return right;
        }

        // OpenCV's four arcs end at these vertices and at the start, and there it takes the other visit.
        ReadOnlySpan<long> pixels = MemoryMarshal.Cast<Vertex, long>(contour);
        hull[right].Place = pixels.LastIndexOf(pixels[hull[right].Place]);
        hull[bottom].Place = pixels.IndexOf(pixels[hull[bottom].Place]);
        hull[left].Place = pixels.IndexOf(pixels[hull[left].Place]);

        int rises = 0, afterRise = 0, afterFall = 0, before = hull[^1].Place;
        for (int i = 0; i < hull.Length; before = hull[i++].Place)
        {
            if (hull[i].Place > before)
            {
                rises++;
                afterRise = i;
            }
            else
            {
                afterFall = i;
            }
        }

        return rises == 1 ? afterRise : rises == hull.Length - 1 ? afterFall : right;
    }

    /// <summary>
    /// A row's outermost corners, each as its column above the complement of its place in the contour. Where the
    /// contour passes a pixel twice, OpenCV takes the last visit on the left side and the first on the right, as the
    /// least and greatest of these do.
    /// </summary>
    private struct RowEnds
    {
        public long Left;
        public long Right;
    }

    private record struct Visit(int X, int Y, int Place);
}
