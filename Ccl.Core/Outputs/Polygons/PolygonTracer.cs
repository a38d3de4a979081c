using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Polygons;

//  # # # #      Each 4-connected piece is linked alone, and where two of its pixels meet at a corner the rings part the
//  # . # #      background, not the piece. No ring can then touch itself: the background on the two sides of that
//  # # . #      corner cannot be connected, because the piece is.
//  # # # #

/// <summary>Traces one component along its pixels' edges. It serves one thread at a time.</summary>
internal sealed unsafe class PolygonTracer(BufferSet buffers)
{
    private readonly PieceSorter sorter = new(buffers);
    private readonly EdgeList edges = new(buffers);
    private readonly NativeBuffer<long> corners = buffers.Native<long>();
    private readonly NativeBuffer<int> ringLengths = buffers.Native<int>();
    private readonly NativeBuffer<int> ringCounts = buffers.Native<int>();

    /// <summary>The runs are in raster order. What it returns is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PolygonSet Trace(ReadOnlySpan<PixelRun> runs)
    {
        runs = sorter.Sort(runs, out ReadOnlySpan<int> pieceEnds);

        // A run has four corners at most, and starts one ring at most.
        long* corner = corners.Reserve(4L * runs.Length);
        int* ringLength = ringLengths.Reserve(runs.Length), ringCount = ringCounts.Reserve(pieceEnds.Length);
        int first = 0;
        foreach (int end in pieceEnds)
        {
            edges.Link(runs[first..end]);
            first = end;
            int* shell = ringLength;
            for (nint start = 0; start < edges.Count; start = edges.FindUnmarked(start))
            {
                int length = Follow(edges.Places, edges.Next, start, corner);
                Bounds.Within(corners, corner, length);
                Bounds.Within(ringLengths, ringLength, 1);

                // The links run the other way round. They end at a shell's first corner, and begin at a hole's.
                new Span<long>(corner, length)[(int)(start & 1)..].Reverse();
                corner += length;
                *ringLength++ = length;
            }

            *ringCount++ = (int)(ringLength - shell);
        }

        return new PolygonSet(pieceEnds.Length, ringCounts.Items, ringLengths.Items, (Vertex*)corners.Items);
    }

    /// <summary>
    /// Writes the corners of the ring through an edge, marks its edges, and returns how many it wrote.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static int Follow(long* places, int* links, nint edge, long* corners)
    {
        long* corner = corners;
        for (nint next = links[edge]; next >= 0; edge = next, next = links[edge])
        {
            // A ring leaves a left edge at its foot and a right edge at its head, and enters them at the other end.
            long from = places[edge] + Vertex.Pack(0, ~edge & 1), to = places[next] + Vertex.Pack(0, next & 1);
            links[edge] = EdgeList.None;
            corner[0] = from;
            corner[1] = to;
            corner += 2 * Unsafe.BitCast<bool, byte>(from != to);
        }

        return (int)(corner - corners);
    }
}
