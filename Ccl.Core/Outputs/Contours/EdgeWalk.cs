using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>A walk along linked edges, which ends at the first that leads nowhere or has been passed before.</summary>
internal unsafe struct EdgeWalk
{
    /// <summary>The row of the table for the turn after the last.</summary>
    public byte* NextRow;

    public nint LastEdge;

    /// <summary>The first in raster order of the edges that were met.</summary>
    public nint TopEdge;

    /// <summary>Where the pixel of <see cref="TopEdge"/> stands among the corners, or would stand.</summary>
    public long* TopCorner;

    /// <summary>The room for corners that walks along so many edges need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Room(long edges) => (3 * edges) + Turn.Written;

    /// <summary>
    /// Writes the corners, with the starting pixel unless the first turn makes no move, and leaves
    /// <paramref name="mark"/>, which is negative, in each edge passed. Returns the next free place.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public long* Follow(long* places, int* links, nint edge, int mark, long* corners, byte* turns)
    {
        TopEdge = edge;
        TopCorner = corners;
        byte* row = Turn.FirstRow(turns, edge);
        for (nint next = links[edge]; next >= 0; next = links[edge])
        {
            links[edge] = mark;
            long to = places[next];
            Turn* turn = Turn.At(row, Turn.Kind((int)to - *(int*)(places + edge), next));
            corners = Turn.Write(turn, corners, places + edge, to);
            row = turn->NextRow;
            edge = next;
            if (edge < TopEdge)
            {
                TopEdge = edge;
                TopCorner = corners;
            }
        }

        NextRow = row;
        LastEdge = edge;
        return corners;
    }
}
