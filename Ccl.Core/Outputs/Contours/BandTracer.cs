using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

//      1 # # # # # # # # # # 1      Each walk leaves its fragment's number in the edges that it passes. Those that
//      1 # # 2 . . . . 2 # # 1      enter the band go first. Then, in raster order, an edge that is still unmarked
//      1 # # 2 . ? # . 2 # # 1      starts a contour: an outer one at a left edge, a hole at a right edge. The edge
//                                   before it is on its parent, or else on a sibling.

/// <summary>One thread's means to scan, link and trace a band while it is in the cache.</summary>
internal sealed unsafe class BandTracer(BufferSet buffers, int vectorBits)
{
    private readonly EdgeScanner scanner = EdgeScanner.Create(buffers, vectorBits);
    private readonly EdgeList edges = new(buffers);

    /// <summary>A band that has a seam has at least two rows, so that no fragment ends where it begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(in ContourCall call, int top, int bottom, ContourBand band)
    {
        scanner.Scan(call.Mask, call.Width, top, bottom, edges);
        edges.Link();
        int count = edges.Count;
        band.EdgeCount = count;
        band.TopCount = top > 0 ? CountBefore(Vertex.Pack(0, top + 1)) : 0;
        band.BottomCount = bottom < call.Height ? count - CountBefore(Vertex.Pack(0, bottom - 1)) : 0;
        Bounds.Assert(band.TopCount + band.BottomCount <= count);

        long room = EdgeWalk.Room(count) + band.TopCount + band.BottomCount;
        var cursor = new Cursor { Corner = band.Corners.Reserve(room), Turns = Turn.Table };
        band.Fragments.Reserve(1)->Number = Contour.Frame;
        if (band.TopCount + band.BottomCount > 0)
        {
            TraceEntering(band, ref cursor, call.Nesting);
        }

        TraceInside(band, ref cursor, call.Nesting);
        Bounds.Within(band.Corners, band.Corners.Items, cursor.Corner - band.Corners.Items + Turn.Written);
    }

    /// <summary>Takes each fragment that leaves one band at their seam on to the fragment that follows it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Stitch(ContourBand upper, ContourBand lower)
    {
        int above = upper.BottomCount, count = above + lower.TopCount;
        long* places = edges.Reserve(count);
        for (int i = 0; i < count; i++)
        {
            places[i] = i < above ? upper.Bottom[i].Place : lower.Top[i - above].Place;
        }

        edges.Close(count);
        int* next = edges.Next;
        EdgeLinker.Link(places, next, upper: 0, lower: above, arrivals: count / 2);

        // Contours leave by the upper row's left edges and the lower row's right ones.
        byte* turns = Turn.Table;
        for (nint left = 0; left < count; left += 2)
        {
            nint exit = left < above ? left : left + 1, entry = next[exit];
            Bounds.Index(entry, count);
            Fragment* from = FragmentAt(exit), to = FragmentAt(entry);
            Turn* turn = Turn.At(turns + from->NextRow, Turn.Kind((int)(places[entry] - places[exit]), entry));
            long* end = from->Corners + from->CornerCount;
            end = Turn.Write(turn, end, places + exit, places[entry]);
            from->CornerCount = (uint)(end - from->Corners);
            from->Next = to;
            to->Enter(turns, entry, turn->NextRow);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Fragment* FragmentAt(nint edge) => edge < above
            ? upper.Fragments.Items + upper.Bottom[edge].Fragment
            : lower.Fragments.Items + lower.Top[edge - above].Fragment;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountBefore(long place)
    {
        long* places = edges.Places;
        int low = 0;
        for (int high = edges.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = places[middle] < place ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Traces the fragments that come down into the first row, or up into the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceEntering(ContourBand band, ref Cursor cursor, Nesting nesting)
    {
        int* next = edges.Next;
        int count = edges.Count, top = band.TopCount, onSeams = top + band.BottomCount, inside = count - onSeams;
        for (int i = 0; i < onSeams; i += 2)
        {
            next[i < top ? i + 1 : i + inside] = EdgeList.None;
        }

        ContourBand.SeamEdge* seams = band.SeamEdges.Reserve(onSeams);
        Fragment* fragments = band.Fragments.Reserve(1 + (onSeams / 2));
        for (int i = 0; i < onSeams; i += 2)
        {
            int entry = i < top ? i : i + inside + 1, fragment = ++cursor.Fragment;
            EdgeWalk walk = Follow(entry, fragments + fragment, ref cursor);
            nint exit = walk.LastEdge;
            Bounds.Assert(exit < top || exit >= top + inside);
            next[exit] = ~fragment;
            seams[i < top ? i : i + 1] = new ContourBand.SeamEdge(edges.Places[entry], fragment);
            seams[exit < top ? exit : exit - inside] = new ContourBand.SeamEdge(edges.Places[exit], fragment);

            // Room for the turn across the seam.
            cursor.Corner += Turn.Written;

            // The first edge is made to look unmarked, so that the search in raster order stops at it too.
            if (nesting != Nesting.Outermost || (walk.TopEdge & 1) == 0)
            {
                next[walk.TopEdge] = count + fragment;
            }
        }
    }

    /// <summary>Traces the contours that stay in the band, and lists them with the others in raster order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceInside(ContourBand band, ref Cursor cursor, Nesting nesting)
    {
        int* next = edges.Next;
        int count = edges.Count, starts = 0;
        for (nint edge = 0; ; edge += nesting == Nesting.Outermost ? 2 : 1)
        {
            // With holes left unmarked, whatever lies in one follows an unmarked edge.
            edge = nesting == Nesting.Outermost ? edges.FindUnmarkedAfterMarked(edge) : edges.FindUnmarked(edge);
            if (edge >= count)
            {
                break;
            }

            int fragment = next[edge] - count;
            if (fragment > 0)
            {
                next[edge] = ~fragment;
            }
            else
            {
                fragment = ++cursor.Fragment;
                Fragment* whole = band.Fragments.Reserve(fragment + 1L) + fragment;
                whole->Enter(cursor.Turns, edge, Follow(edge, whole, ref cursor).NextRow);
            }

            // The edge before a row's first is the last of another, which is on an outermost contour: a sibling.
            band.Starts.Reserve(starts + 1L)[starts++] = new ContourBand.Start(fragment, ~next[edge - 1]);
        }

        band.StartCount = starts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private EdgeWalk Follow(nint edge, Fragment* fragment, ref Cursor cursor)
    {
        long* places = edges.Places, first = cursor.Corner;
        nint second = edges.Next[edge];
        Bounds.Index(second, edges.Count);
        fragment->FirstKind = (byte)Turn.Kind((int)(places[second] - places[edge]), second);

        EdgeWalk walk = default;
        cursor.Corner = walk.Follow(places, edges.Next, edge, mark: ~cursor.Fragment, first, cursor.Turns);
        fragment->Corners = first;
        fragment->Next = null;
        fragment->TopPixel = places[walk.TopEdge] - (walk.TopEdge & 1);
        fragment->TopCorner = (uint)(walk.TopCorner - first);
        fragment->CornerCount = (uint)(cursor.Corner - first);
        fragment->Number = Fragment.Unnumbered;
        fragment->TopIsRight = (walk.TopEdge & 1) == 1;
        fragment->NextRow = (short)(walk.NextRow - cursor.Turns);
        return walk;
    }

    /// <summary>The last fragment begun, and the next free place for a corner.</summary>
    private struct Cursor
    {
        public int Fragment;
        public long* Corner;
        public byte* Turns;
    }
}
