using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// The paper's local merge: labels one tile of equal-valued pixels in groupshared memory, and points each at its tile's
/// root.
/// </summary>
[ThreadGroupSize(Tiles.PixelColumns, Tiles.PixelRows, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct PixelMerge(
    ReadWriteBuffer<int> image,
    ReadWriteBuffer<int> parents,
    int width,
    int height,
    int sliceHeight,
    int pitch,
    int depth,
    int background,
    int hasBackground,
    int rowShift,
    int diagonal,
    int coarse) : IComputeShader
{
    [GroupShared(Tiles.PixelColumns * Tiles.PixelRows)]
    private static readonly int[] forest = null!;

    [GroupShared(Tiles.PixelColumns * Tiles.PixelRows)]
    private static readonly int[] values = null!;

    public void Execute()
    {
        int column = GroupIds.X;
        int row = GroupIds.Y;
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int node = Node(column, row);
        int value = 0;
        bool isSet = false;
        if (x < width && y < height)
        {
            value = Pixels.Extract(image[Pixels.WordOf(x, y, pitch, depth)], x, depth);
            isSet = hasBackground == 0 || value != background;
        }

        // The paper's listing has its barriers inside the bounds test, where not every thread would reach them.
        values[node] = value;
        forest[node] = node;
        Hlsl.GroupMemoryBarrierWithGroupSync();

        //  P Q R
        //  S X
        bool looksUp = isSet && y % sliceHeight != 0;
        bool q = looksUp && Holds(column, row - 1, value);
        bool s = isSet && Holds(column - 1, row, value);
        if (coarse != 0)
        {
            // Row scan, then column scan. Each thread writes only its own entry, so needs no atomic or barrier.
            if (s)
            {
                forest[node] = Node(column - 1, row);
            }

            if (q)
            {
                forest[node] = Node(column, row - 1);
            }

            // Unification. The listing lacks the barrier after it.
            Hlsl.GroupMemoryBarrierWithGroupSync();
            forest[node] = Find(node);
            Hlsl.GroupMemoryBarrierWithGroupSync();
        }
        else if (q)
        {
            Union(node, Node(column, row - 1));
        }

        if (s && (q || coarse == 0))
        {
            Union(node, Node(column - 1, row));
        }

        // Q touches P and R, and S touches P, so those corners need a union only without them.
        if (diagonal != 0 && looksUp && !q)
        {
            if (!s && Holds(column - 1, row - 1, value))
            {
                Union(node, Node(column - 1, row - 1));
            }

            if (x + 1 < width && Holds(column + 1, row - 1, value))
            {
                Union(node, Node(column + 1, row - 1));
            }
        }

        Hlsl.GroupMemoryBarrierWithGroupSync();
        if (isSet)
        {
            int rowWords = (width + 31) >> 5;
            parents[Nodes.At(x, y, rowWords, 0, rowShift)] =
                Nodes.FromTile(Find(node), 1, x - column, y - row, rowWords, 0, rowShift);
        }
    }

    private int Node(int column, int row) => Nodes.At(column, row, 1, 0, rowShift);

    private bool Holds(int column, int row, int value)
    {
        bool holds = false;
        if (column >= 0 && column < Tiles.PixelColumns && row >= 0)
        {
            holds = values[Node(column, row)] == value;
        }

        return holds;
    }

    private static int Find(int node)
    {
        int parent = forest[node];
        while (parent != node)
        {
            node = parent;
            parent = forest[node];
        }

        return node;
    }

    private static void Union(int a, int b)
    {
        while (a != b)
        {
            a = Find(a);
            b = Find(b);
            if (a != b)
            {
                int larger = Hlsl.Max(a, b);
                b = Hlsl.Min(a, b);
                Hlsl.InterlockedMin(ref forest[larger], b, out int previous);
                a = previous == larger ? b : previous;
            }
        }
    }
}
