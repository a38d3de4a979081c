using System.Runtime.CompilerServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Outputs.Contours;

/// <summary>Traces the outer contour of one component from its runs. One instance serves one thread at a time.</summary>
internal sealed unsafe class ComponentTracer
{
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
        Scratch.Reserve(ref edges, 2L * runs.Length);
        Scratch.Reserve(ref corners, (6L * runs.Length) + 1);
        fixed (Edge* edge = edges)
        fixed (Vertex* corner = corners)
        {
            if (runs.Length == runs[^1].Y - first.Y + 1)
            {
                LinkStack(runs, edge);
                HoleCount = 0;
            }
            else
            {
                Link(runs, edge, places: (long*)corner);
                HoleCount = CountHoles(edge, 2 * runs.Length);
            }

            long count = default(EdgeWalk).Follow(edge, 0, first.Y, mark: -1, (long*)corner, Turn.Table) - (long*)corner;

            // A lone pixel makes no move, and so no corner.
            *corner = new Vertex(first.X, first.Y);
            return corners.AsSpan(0, Math.Max((int)count, 1));
        }
    }

    /// <summary>With one run in each row, the contour goes down all the left edges and up all the right ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LinkStack(ReadOnlySpan<PixelRun> runs, Edge* edges)
    {
        int left = 0;
        foreach (PixelRun run in runs)
        {
            edges[left] = new Edge { X = (uint)run.X, Next = left + 2 };
            edges[left + 1] = new Edge { X = (uint)(run.X + run.Length), Next = left - 1 };
            left += 2;
        }

        edges[left - 2].Next = left - 1;
        edges[1].Next = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Link(ReadOnlySpan<PixelRun> runs, Edge* edges, long* places)
    {
        nint left = 0;
        foreach (PixelRun run in runs)
        {
            edges[left].X = (uint)run.X;
            edges[left + 1].X = (uint)(run.X + run.Length);
            places[left] = Vertex.Pack(run.X, run.Y - runs[0].Y + 1);
            places[left + 1] = places[left] + run.Length;
            left += 2;
        }

        places[left] = places[left + 1] = EdgeLinker.EndOfRuns;
        EdgeLinker.LinkAll(edges, places, runs.Length);
    }

    /// <summary>Euler's formula: going down, each fork opens a hole, unless one of its branches comes to an end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountHoles(Edge* edges, nint end)
    {
        int holes = 1;
        for (nint left = 0; left < end; left += 2)
        {
            holes += (edges[left + 1].Next == left + 2 ? 1 : 0) - (edges[left].Next == left + 1 ? 1 : 0);
        }

        return holes;
    }
}
