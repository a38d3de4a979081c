using System.Runtime.CompilerServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Outputs.Contours;

/// <summary>A walk along linked edges, which ends at the first that leads nowhere or has been passed before.</summary>
internal unsafe struct EdgeWalk
{
    /// <summary>As <see cref="Turn.OtherMoves"/>, for the last turn.</summary>
    public uint OtherMoves;

    /// <summary>
    /// Writes the corners, the starting pixel among them, and leaves <paramref name="mark"/>, which is negative, in each edge passed.
    /// <paramref name="corners"/> needs room for three an edge. Returns the next free place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long* Follow(Edge* edges, nint edge, int y, int mark, long* corners, Turn* turns)
    {
        long row = Vertex.Pack(0, y), x = edges[edge].X;
        uint otherMoves = byte.MaxValue;
        for (nint next = edges[edge].Next; next >= 0; next = edges[edge].Next)
        {
            edges[edge].Next = mark;
            long nextX = edges[next].X;
            edge &= 1;
            Turn* turn = Turn.Between(turns, edge, next & 1, nextX - x);
            corners = Turn.Write(turn, corners, row + x, edge, row + nextX, otherMoves);
            otherMoves = turn->OtherMoves;
            row += turn->Descent;
            x = nextX;
            edge = next;
        }

        OtherMoves = otherMoves;
        return corners;
    }
}
