using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Local merge on runs: joins those of one tile in groupshared memory, and points each at its tile's root.
/// </summary>
[ThreadGroupSize(Tiles.WordColumns, Tiles.WordRows, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct RunMerge(
    ReadWriteBuffer<int> bits,
    ReadWriteBuffer<int> parents,
    int rowWords,
    int height,
    int sliceHeight,
    int rowShift,
    int diagonal) : IComputeShader
{
    private const int NodeCount = Tiles.Words * 16;

    [GroupShared(NodeCount + (NodeCount / 32))]
    private static readonly int[] forest = null!;

    [GroupShared(Tiles.Words)]
    private static readonly uint[] words = null!;

    public void Execute()
    {
        int column = GroupIds.X;
        int row = GroupIds.Y;
        int wordX = ThreadIds.X;
        int y = ThreadIds.Y;
        uint word = 0u;
        if (wordX < rowWords && y < height)
        {
            word = (uint)bits[(y * rowWords) + wordX];
        }

        words[(row * Tiles.WordColumns) + column] = word;
        for (uint fresh = Runs.Starts(word); fresh != 0u; fresh &= fresh - 1u)
        {
            int node = Node((column * 32) + Runs.FirstBit(fresh), row);
            forest[Slot(node)] = node;
        }

        Hlsl.GroupMemoryBarrierWithGroupSync();
        JoinNeighbours(word, column, row, y % sliceHeight == 0 ? -1 : row - 1);
        Hlsl.GroupMemoryBarrierWithGroupSync();

        for (uint starts = Runs.Starts(word); starts != 0u; starts &= starts - 1u)
        {
            int bit = Runs.FirstBit(starts);
            int root = Flatten(Node((column * 32) + bit, row));
            parents[Nodes.At((wordX * 32) + bit, y, rowWords, 1, rowShift)] =
                Nodes.FromTile(root, Tiles.WordColumns, (wordX - column) * 32, y - row, rowWords, 1, rowShift);
        }
    }

    // Neighbouring threads' nodes are 16 apart, and would otherwise share two memory banks.
    private static int Slot(int node) => node + (node >> 5);

    private int Node(int x, int row) => Nodes.At(x, row, Tiles.WordColumns, 1, rowShift);

    private int RunAt(int x, int row) =>
        Node((x & ~31) + Runs.StartOf(Runs.Starts(words[(row * Tiles.WordColumns) + (x >> 5)]), x & 31), row);

    private static uint WordAt(int column, int row)
    {
        uint word = 0u;
        if (column >= 0 && row >= 0)
        {
            word = words[(row * Tiles.WordColumns) + column];
        }

        return word;
    }

    private void JoinNeighbours(uint word, int column, int row, int rowAbove)
    {
        uint above = WordAt(column, rowAbove);
        uint beside = Runs.Beside(word, WordAt(column - 1, row));
        uint aboveBeside = Runs.Beside(above, WordAt(column - 1, rowAbove));
        uint contacts = Runs.Overlaps(aboveBeside, above, beside, word);
        if (diagonal != 0)
        {
            contacts |= Runs.Corners(aboveBeside, above, beside, word);
        }

        if (Runs.Has(word & beside, 0))
        {
            Union(Node(column * 32, row), RunAt((column * 32) - 1, row));
        }

        for (uint rest = contacts; rest != 0u; rest &= rest - 1u)
        {
            int bit = Runs.FirstBit(rest);
            int x = (column * 32) + bit;
            Union(RunAt(Runs.Has(word, bit) ? x : x - 1, row), RunAt(Runs.Has(above, bit) ? x : x - 1, rowAbove));
        }
    }

    /// <summary>
    /// Climbs from the larger node. Each atomic minimum hands back a parent that must still be joined, so no edge is
    /// lost.
    /// </summary>
    private static void Union(int a, int b)
    {
        while (a != b)
        {
            int larger = Hlsl.Max(a, b);
            b = Hlsl.Min(a, b);
            Hlsl.InterlockedMin(ref forest[Slot(larger)], b, out int previous);
            a = previous == larger ? b : previous;
        }
    }

    /// <summary>Publishes each step, so that threads on one chain leapfrog and finish in logarithmic time.</summary>
    private static int Flatten(int node)
    {
        int root = node;
        int next = forest[Slot(node)];
        while (next != root)
        {
            root = next;
            forest[Slot(node)] = root;
            next = forest[Slot(root)];
        }

        return root;
    }
}
