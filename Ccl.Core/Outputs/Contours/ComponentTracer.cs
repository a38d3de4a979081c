using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// Traces the outer contours of one component from its runs, which are in raster order. What it gives is valid until
/// the next component. It serves one thread at a time.
/// </summary>
internal sealed unsafe class ComponentTracer(BufferSet buffers)
{
    private const int RunsPerHole = 256;

    private readonly EdgeList edges = new(buffers);
    private readonly PorousTracer porous = new(buffers);
    private readonly NativeBuffer<long> corners = buffers.Native<long>();
    private int cornerCount;
    private nint lastStart;

    /// <summary>The component's holes, less its 8-connected pieces.</summary>
    public int HolesLessPieces { get; private set; }

    /// <summary>The corners of all the pieces traced so far.</summary>
    public ReadOnlySpan<Vertex> Traced => new(corners.Items, cornerCount);

    /// <summary>The corners of the contour of the first 8-connected piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vertex> TraceFirst(ReadOnlySpan<PixelRun> runs)
    {
        if (runs.Length == runs[^1].Y - runs[0].Y + 1 && TryLinkStack(runs))
        {
            HolesLessPieces = -1;
        }
        else
        {
            edges.Link(runs);
            HolesLessPieces = CountForksLessEnds(edges.Next, edges.Count);
        }

        return FollowFirst();
    }

    /// <summary>
    /// As <see cref="TraceFirst"/>, and sometimes faster, for a component that is known to be one piece.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vertex> TraceConnected(ReadOnlySpan<PixelRun> runs, int imageWidth) =>
        PorousTracer.Suits(runs, imageWidth) ? TracePorous(runs, imageWidth) : TraceFirst(runs);

    /// <summary>The contour of the next piece in raster order, even one in a hole, or none after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vertex> TraceNext()
    {
        while ((lastStart = edges.FindUnmarked(lastStart)) < edges.Count)
        {
            if ((lastStart & 1) == 0)
            {
                return Follow();
            }

            // A hole's edges need only be marked.
            for (int* next = edges.Next, link = next + lastStart; *link >= 0;)
            {
                int* after = next + *link;
                *link = EdgeList.None;
                link = after;
            }
        }

        return [];
    }

    /// <summary>
    /// Euler's formula: going down, each fork opens a hole, unless one of its branches comes to an end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountForksLessEnds(int* next, nint end)
    {
        int count = 0;
        for (nint left = 0; left < end; left += 2)
        {
            count += (next[left + 1] == left + 2 ? 1 : 0) - (next[left] == left + 1 ? 1 : 0);
        }

        return count;
    }

    private ReadOnlySpan<Vertex> TracePorous(ReadOnlySpan<PixelRun> runs, int imageWidth)
    {
        HolesLessPieces = porous.CountHoles(runs, imageWidth) - 1;

        // With few holes, most edges are on the outer contour.
        if (HolesLessPieces < runs.Length / RunsPerHole || !porous.TryLinkOuter(runs, edges))
        {
            edges.Link(runs);
        }

        return FollowFirst();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vertex> FollowFirst()
    {
        corners.Reserve(EdgeWalk.Room(edges.Count));
        cornerCount = 0;
        lastStart = 0;
        return Follow();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vertex> Follow()
    {
        long* first = corners.Items + cornerCount;
        long* end = default(EdgeWalk).Follow(edges.Places, edges.Next, lastStart, EdgeList.None, first, Turn.Table);
        Bounds.Within(corners, first, end - first + Turn.Written);

        // A lone pixel makes no move, and so no corner.
        *first = edges.Places[lastStart];
        int count = Math.Max(checked((int)(end - first)), 1);
        cornerCount = checked(cornerCount + count);
        return new ReadOnlySpan<Vertex>(first, count);
    }

    /// <summary>
    /// If each run touches the next below it, the contour goes down all the left edges and up the right.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLinkStack(ReadOnlySpan<PixelRun> runs)
    {
        long* places = edges.Reserve(2L * runs.Length);
        edges.Close(2 * runs.Length);
        int* next = edges.Next;
        long aboveFirst = Vertex.Pack(runs[0].X, runs[0].Y), aboveEnd = aboveFirst, apart = 0;
        int left = 0;
        foreach (PixelRun run in runs)
        {
            long first = Vertex.Pack(run.X, run.Y), end = first + run.Length;
            apart |= (end - aboveFirst) | (aboveEnd - first);
            places[left] = first;
            places[left + 1] = end;
            next[left] = left + 2;
            next[left + 1] = left - 1;
            aboveFirst = first + Vertex.Pack(0, 1);
            aboveEnd = end + Vertex.Pack(0, 1);
            left += 2;
        }

        next[left - 2] = left - 1;
        next[1] = 0;
        return apart >= 0;
    }
}
