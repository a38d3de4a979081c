using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Boundary analysis, with threads on borders only: first those along the top of each tile, then those down its left,
/// and in a volume those of every slice but the first, since a tile is one slice deep. The slices lie one under
/// another. It serves runs and pixels alike because a buffer cannot be passed to a method, so a second shader would
/// need a second union-find.
/// </summary>
[ThreadGroupSize(Linear.GroupSize, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Boundary(
    ReadWriteBuffer<int> image,
    ReadWriteBuffer<int> parents,
    int width,
    int height,
    int sliceHeight,
    int pitch,
    int depth,
    int background,
    int hasBackground,
    int columnShift,
    int rowShift,
    int reach,
    int topThreads,
    int tileThreads,
    int threads) : IComputeShader
{
    [GloballyCoherent]
    private readonly ReadWriteBuffer<int> parents = parents;

    public void Execute()
    {
        int i = Linear.Index(ThreadIds.X, ThreadIds.Y);
        bool isOnRuns = columnShift != 0;
        int tileColumns = isOnRuns ? Tiles.WordColumns : Tiles.PixelColumns;
        int tileRows = isOnRuns ? Tiles.WordRows : Tiles.PixelRows;
        int columns = isOnRuns ? pitch : width;
        bool isTop = i < topThreads;
        int column = isTop ? i % columns : (((i - topThreads) / height) + 1) * tileColumns;
        int y = isTop ? ((i / columns) + 1) * tileRows : (i - topThreads) % height;
        if (i < tileThreads && isOnRuns)
        {
            JoinRuns(column, y, isTop);
        }
        else if (i < tileThreads)
        {
            JoinPixels(column, y, isTop);
        }
        else if (i < threads && isOnRuns)
        {
            JoinRunsBehind((i - tileThreads) % columns, ((i - tileThreads) / columns) + sliceHeight);
        }
        else if (i < threads)
        {
            JoinPixelBehind((i - tileThreads) % columns, ((i - tileThreads) / columns) + sliceHeight);
        }
    }

    private int Node(int x, int y) => Nodes.At(x, y, (width + 31) >> 5, columnShift, rowShift);

    /// <summary>The row so many steps down from y, or -1 if that is not in the same slice.</summary>
    private int RowFrom(int y, int step)
    {
        int inSlice = (y % sliceHeight) + step;
        return inSlice >= 0 && inSlice < sliceHeight ? y + step : -1;
    }

    private uint WordAt(int column, int y)
    {
        uint word = 0u;
        if (column >= 0 && y >= 0)
        {
            word = (uint)image[(y * pitch) + column];
        }

        return word;
    }

    private int RunAt(int x, int y) => Node((x & ~31) + Runs.StartOf(Runs.Starts(WordAt(x >> 5, y)), x & 31), y);

    private void JoinRuns(int column, int y, bool isTop)
    {
        uint word = WordAt(column, y);
        int aboveY = RowFrom(y, -1);
        uint above = WordAt(column, aboveY);
        uint beside = Runs.Beside(word, WordAt(column - 1, y));
        uint aboveBeside = Runs.Beside(above, WordAt(column - 1, aboveY));
        uint contacts = reach > Reach.Faces ? Runs.Corners(aboveBeside, above, beside, word) : 0u;
        if (isTop)
        {
            contacts |= Runs.Overlaps(aboveBeside, above, beside, word);
        }
        else
        {
            // Below a tile's first row, a run that also crosses in the row above has been joined there.
            bool isFirstRow = y % Tiles.WordRows == 0;
            contacts &= isFirstRow ? 0u : 1u;
            if (Runs.Has(word & beside, 0) && (isFirstRow || !Runs.Has(above & aboveBeside, 0)))
            {
                Union(Node(column * 32, y), RunAt((column * 32) - 1, y));
            }
        }

        JoinContacts(contacts, column, word, y, above, aboveY);
    }

    //          behind   here      Seen along the rows. X is joined to S, and if the connectivity reaches so far, to P
    //  y - 1     P       Q        and T. Other threads join each pair of those, and X to Q, so a contact is skipped
    //  y         S       X        where one of them makes a bridge.
    //  y + 1     T
    private void JoinRunsBehind(int column, int y)
    {
        uint word = WordAt(column, y);
        uint beside = Runs.Beside(word, WordAt(column - 1, y));
        int behindY = y - sliceHeight;
        uint q = WordAt(column, RowFrom(y, -1));
        uint s = WordAt(column, behindY);
        uint aroundS = reach > Reach.Faces ? q : q & WordAt(column, RowFrom(behindY, -1));
        int spread = reach > Reach.Faces ? 1 : 0;
        for (int step = -spread; step <= spread; step++)
        {
            int otherY = RowFrom(behindY, step);
            uint other = WordAt(column, otherY);
            uint otherBeside = Runs.Beside(other, WordAt(column - 1, otherY));
            uint bridge = step == 0 ? aroundS : s;
            uint contacts = Runs.Overlaps(otherBeside, other, beside, word) & ~bridge;
            if (reach > Reach.Faces + (step * step))
            {
                contacts |= Runs.Corners(otherBeside, other, beside, word) & (reach == Reach.Corners ? ~bridge : ~0u);
            }

            JoinContacts(contacts, column, word, y, other, otherY);
        }
    }

    /// <summary>At each contact, each of the two rows has a run in that column or the one before.</summary>
    private void JoinContacts(uint contacts, int column, uint word, int y, uint other, int otherY)
    {
        for (uint rest = contacts; rest != 0u; rest &= rest - 1u)
        {
            int bit = Runs.FirstBit(rest);
            int x = (column * 32) + bit;
            Union(RunAt(Runs.Has(word, bit) ? x : x - 1, y), RunAt(Runs.Has(other, bit) ? x : x - 1, otherY));
        }
    }

    private int ValueAt(int x, int y) => Pixels.Extract(image[Pixels.WordOf(x, y, pitch, depth)], x, depth);

    private bool Holds(int x, int y, int value)
    {
        bool holds = false;
        if (x >= 0 && x < width && y >= 0)
        {
            holds = ValueAt(x, y) == value;
        }

        return holds;
    }

    //  P Q R     Seen with the border between the rows. Q touches P and R, so when it matches one union covers all
    //  S X       three, and none is needed if S and P match too: the thread at S has done it.
    private void JoinPixels(int x, int y, bool isTop)
    {
        int value = ValueAt(x, y);
        int alongX = isTop ? 1 : 0;
        int alongY = 1 - alongX;
        int qx = x - alongY;
        int qy = RowFrom(y, -alongX);
        int py = RowFrom(y, -1);
        int ry = RowFrom(y, alongY - alongX);
        if (hasBackground == 0 || value != background)
        {
            bool p = Holds(x - 1, py, value);
            bool q = Holds(qx, qy, value);
            bool s = Holds(x - alongX, RowFrom(y, -alongY), value);
            bool isFirst = (isTop ? x % Tiles.PixelColumns : y % Tiles.PixelRows) == 0;
            if (q && (isFirst || !p || !s))
            {
                Union(Node(x, y), Node(qx, qy));
            }

            if (reach > Reach.Faces && !q && p && !s)
            {
                Union(Node(x, y), Node(x - 1, py));
            }

            if (reach > Reach.Faces && !q && Holds(qx + alongX, ry, value))
            {
                Union(Node(x, y), Node(qx + alongX, ry));
            }
        }
    }

    /// <summary>
    /// The voxel straight behind touches all the others there, so when it matches one union covers them.
    /// </summary>
    private void JoinPixelBehind(int x, int y)
    {
        int value = ValueAt(x, y);
        int behindY = y - sliceHeight;
        if (hasBackground == 0 || value != background)
        {
            if (Holds(x, behindY, value))
            {
                // Where the same is true one step to the left or up, the thread there has done it.
                bool isDoneLeft = Holds(x - 1, y, value) && Holds(x - 1, behindY, value);
                bool isDoneAbove = Holds(x, RowFrom(y, -1), value) && Holds(x, RowFrom(behindY, -1), value);
                if (!isDoneLeft && !isDoneAbove)
                {
                    Union(Node(x, y), Node(x, behindY));
                }
            }
            else if (reach > Reach.Faces)
            {
                JoinPixelAround(x, y, value);
            }
        }
    }

    private void JoinPixelAround(int x, int y, int value)
    {
        for (int place = 0; place < 9; place++)
        {
            int dx = (place % 3) - 1;
            int dy = (place / 3) - 1;
            int otherY = RowFrom(y - sliceHeight, dy);
            if (Reach.Faces + (dx * dx) + (dy * dy) <= reach && Holds(x + dx, otherY, value))
            {
                Union(Node(x, y), Node(x + dx, otherY));
            }
        }
    }

    /// <summary>
    /// Halves the path as it goes. Other threads are joining trees, so that too must be an atomic minimum.
    /// </summary>
    private int Find(int node)
    {
        int parent = parents[node];
        while (parent != node)
        {
            int grandparent = parents[parent];
            if (grandparent != parent)
            {
                Hlsl.InterlockedMin(ref parents[node], grandparent);
            }

            node = grandparent;
            parent = parents[node];
        }

        return node;
    }

    private void Union(int a, int b)
    {
        while (a != b)
        {
            a = Find(a);
            b = Find(b);
            if (a != b)
            {
                int larger = Hlsl.Max(a, b);
                b = Hlsl.Min(a, b);
                Hlsl.InterlockedMin(ref parents[larger], b, out int previous);

                // If another thread gave it a parent first, that parent must be joined too.
                a = previous == larger ? b : previous;
            }
        }
    }
}
