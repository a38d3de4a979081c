using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

//      1 # # # # # # # # # # 1          Edges are taken in raster order, and each contour leaves its number in those it
//      1 # # 2 . . . . 2 # # 1          passes. One that is still unmarked starts a contour: an outer one at a left edge,
//      1 # # 2 . ? # . 2 # # 1          a hole at a right edge. The edge before it is on its parent, or else on a sibling.

/// <summary>Follows the loops of an <see cref="EdgeMap"/>, and finds which lies inside which.</summary>
internal sealed unsafe class MaskTracer(BufferSet buffers)
{
    private readonly NativeBuffer<Contour> contours = buffers.Native<Contour>();
    private readonly NativeBuffer<long> vertices = buffers.Native<long>();
    private long* nextVertex;

    public Contour* Contours => contours.Items;

    /// <summary>The number of contours, the frame included.</summary>
    public int Count { get; private set; }

    /// <summary>Uses up the map's links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(EdgeMap map, bool outermostOnly)
    {
        *contours.Reserve(1) = new Contour { IsHole = true };
        nextVertex = vertices.Reserve((6 * map.RunCount) + 1);
        Count = 1;

        Edge* edges = map.Edges;
        int* rowStarts = map.RowStarts;
        for (int y = 0, height = map.Height; y < height; y++)
        {
            nint edge = rowStarts[y], end = rowStarts[y + 1] - 2;
            if (outermostOnly)
            {
                // With holes left unmarked, a gap is outside everything just when the edge on its left is marked.
                for (; edge < end; edge += 2)
                {
                    if ((edges[edge - 1].Next & ~edges[edge].Next) < 0)
                    {
                        Follow(edges, edge, y);
                    }
                }
            }
            else
            {
                for (; edge < end; edge++)
                {
                    if (edges[edge].Next >= 0)
                    {
                        Follow(edges, edge, y);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(Edge* edges, nint start, int y)
    {
        Contour* all = contours.Reserve(Count + 1L);
        long* first = nextVertex;
        Turn* turns = Turn.Table;
        nint second = edges[start].Next;
        byte firstMove = Turn.Between(turns, start & 1, second & 1, (long)edges[second].X - edges[start].X)->FirstMove;

        // Marks are complements, which makes the end of the row above read as the frame.
        int neighbour = ~edges[start - 1].Next;
        bool isHole = (start & 1) == 1;
        EdgeWalk walk = default;
        long* end = walk.Follow(edges, start, y, mark: ~Count, first, turns);

        // A lone pixel makes no move, and so no corner.
        *first = Vertex.Pack(edges[start].X - (start & 1), y);
        nextVertex = end == first ? first + 1 : end;
        all[Count++] = new Contour
        {
            Vertices = (Vertex*)first,
            VertexCount = nextVertex - first <= Array.MaxLength ? (int)(nextVertex - first) : throw Contour.TooLong(),
            Parent = all[neighbour].IsHole == isHole ? all[neighbour].Parent : neighbour,
            IsHole = isHole,
            StartsAtCorner = !isHole || (firstMove & walk.OtherMoves) != 0,
        };
    }
}
