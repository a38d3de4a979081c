using System.Runtime.CompilerServices;

namespace Ccl.OpenCv.Regions.Contours;

/// <summary>Traces the outer contour of one component from its runs. One instance serves one thread at a time.</summary>
internal sealed unsafe class ComponentTracer
{
    // The first row of runs follows the end marks of an empty one.
    private const int FirstEdge = 2;

    private Edge[] edges = [];
    private Vertex[] corners = [];

    /// <summary>The holes of the component that was traced last.</summary>
    public int HoleCount { get; private set; }

    public long RetainedBytes => Scratch.Bytes(edges) + Scratch.Bytes(corners);

    /// <summary>The corners of the contour, valid until the next call. The runs are in raster order, and connected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vertex> Trace(ReadOnlySpan<PixelRun> runs)
    {
        PixelRun first = runs[0];
        long rows = runs[^1].Y - first.Y + 1;
        Scratch.Reserve(ref edges, 2 * (runs.Length + rows + 2));
        Scratch.Reserve(ref corners, (6L * runs.Length) + 1);
        fixed (Edge* edge = edges)
        fixed (Vertex* corner = corners)
        {
            nint end = Link(runs, edge);
            HoleCount = runs.Length == rows ? 0 : CountHoles(edge, end);
            long count = default(EdgeWalk).Follow(edge, FirstEdge, first.Y, mark: -1, (long*)corner, Turn.Table) - (long*)corner;

            // A lone pixel makes no move, and so no corner.
            *corner = new Vertex(first.X, first.Y);
            return corners.AsSpan(0, Math.Max((int)count, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static nint Link(ReadOnlySpan<PixelRun> runs, Edge* edges)
    {
        nint upper = 0, lower = Edge.CloseRow(edges, 0);
        for (int i = 0; i < runs.Length;)
        {
            nint end = lower;
            for (int y = runs[i].Y; i < runs.Length && runs[i].Y == y; i++, end += 2)
            {
                edges[end].X = (uint)runs[i].X;
                edges[end + 1].X = (uint)(runs[i].X + runs[i].Length);
            }

            end = Edge.CloseRow(edges, end);
            if (lower - upper == 4 && end - lower == 4)
            {
                // One run over another must touch it, or the component would fall apart.
                edges[upper].Next = (int)lower;
                edges[lower + 1].Next = (int)upper + 1;
            }
            else
            {
                Edge.Link(edges, upper, lower, ((end - upper) >> 1) - 2);
            }

            upper = lower;
            lower = end;
        }

        Edge.CloseRow(edges, lower);
        Edge.Link(edges, upper, lower, ((lower - upper) >> 1) - 1);
        return lower;
    }

    /// <summary>Euler's formula: going down, each fork opens a hole, unless one of its branches comes to an end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountHoles(Edge* edges, nint end)
    {
        int holes = 1;
        for (nint left = FirstEdge; left < end; left += 2)
        {
            holes += (edges[left + 1].Next == left + 2 ? 1 : 0) - (edges[left].Next == left + 1 ? 1 : 0);
        }

        return holes;
    }
}
