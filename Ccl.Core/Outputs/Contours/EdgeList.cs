using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// The ends of some runs, in raster order, so that a left edge has an even index and a right edge an odd one.
/// A contour goes down left edges and up right edges.
/// </summary>
internal sealed unsafe class EdgeList(BufferSet buffers)
{
    /// <summary>The <see cref="Next"/> of an edge that leads nowhere, and of those before and after the list.</summary>
    public const int None = -1;

    // Leaves the links room for as many numbers again.
    private const int MostEdges = int.MaxValue / 2;
    private const int Lanes = 8;

    private readonly NativeBuffer<long> places = buffers.Native<long>();
    private readonly NativeBuffer<int> links = buffers.Native<int>();

    public int Count { get; private set; }

    /// <summary>Each run's first pixel, then the pixel after its last, packed as a <see cref="Vertex"/>.</summary>
    public long* Places => places.Items;

    /// <summary>The edge that a contour meets after each. A walk leaves a negative mark in those it passes.</summary>
    public int* Next => links.Items + 1;

    /// <summary>Makes room for so many places, and keeps those that are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long* Reserve(long count) => count <= MostEdges
        ? places.Reserve(count + EdgeLinker.EndMarks)
        : throw new InsufficientMemoryException("There are too many runs to trace at once. Cut the image into parts.");

    /// <summary>Ends the list, whose links are not yet set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(int count)
    {
        long* end = Reserve(count) + count;
        end[0] = end[1] = EdgeLinker.EndMark;
        int* next = links.Reserve(1L + count + Lanes) + 1;
        next[-1] = None;
        Vector256.Create(None).Store(next + count);
        Count = count;
    }

    /// <summary>Lists and links the edges of runs that are in raster order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Link(ReadOnlySpan<PixelRun> runs)
    {
        long* place = Reserve(2L * runs.Length);
        foreach (PixelRun run in runs)
        {
            long first = Vertex.Pack(run.X, run.Y);
            place[0] = first;
            place[1] = first + run.Length;
            place += 2;
        }

        Close(2 * runs.Length);
        Link();
    }

    /// <summary>Links the edges into closed loops, as if the rows above and below them were empty.</summary>
    public void Link()
    {
        Bounds.Within(links, Next, Count);
        EdgeLinker.Link(Places, Next, upper: 0, lower: 0, arrivals: Count);
    }

    /// <summary>The first edge from <paramref name="edge"/> on that has no mark, or else one past the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint FindUnmarked(nint edge)
    {
        int* next = Next;
        for (nint count = Count; edge < count; edge += Lanes)
        {
            Bounds.Within(links, next + edge, Lanes);
            uint unmarked = Vector256.Load(next + edge).ExtractMostSignificantBits() ^ 0xFF;
            if (unmarked != 0)
            {
                return edge + (nint)uint.TrailingZeroCount(unmarked);
            }
        }

        return edge;
    }

    /// <summary>
    /// As <see cref="FindUnmarked"/>, for a left edge that follows a marked one. It starts at a left edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint FindUnmarkedAfterMarked(nint left)
    {
        int* before = Next - 1;
        for (nint count = Count; left < count; left += Lanes)
        {
            Bounds.Within(links, before + left, Lanes);
            uint marked = Vector256.Load(before + left).ExtractMostSignificantBits();
            uint found = marked & ~(marked >> 1) & 0x55;
            if (found != 0)
            {
                return left + (nint)uint.TrailingZeroCount(found);
            }
        }

        return left;
    }
}
