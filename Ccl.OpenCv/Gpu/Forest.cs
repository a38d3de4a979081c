using Ccl.OpenCv.Gpu.Layout;
using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Gpu;

/// <summary>One union-find forest over an image: its size, whether its nodes are runs or pixels, and its passes.</summary>
internal readonly record struct Forest(int Width, int Height, Adjacency Adjacency, bool IsOnRuns, bool HasStoredStarts = false)
{
    public int RowWords => Groups.Cover(Width, 32);

    public int Words => RowWords * Height;

    public int StartsAt => HasStoredStarts ? Words : 0;

    public int ColumnShift => IsOnRuns ? 1 : 0;

    public int RowShift => Adjacency == Adjacency.EightByBlocks ? 1 : 0;

    /// <summary>The same for every adjacency, so that a mask and its holes can share buffers.</summary>
    public long NodeCount => (32L * RowWords * (Height + (Height & 1))) >> ColumnShift;

    public int RootWords => (int)(NodeCount / 32);

    public int RanksLength => Ranks.BlockSums(RootWords) + RootBlocks;

    public Groups WordTiles => Groups.ForTiles(RowWords, Height, Tiles.WordColumns, Tiles.WordRows);

    private int RootBlocks => Groups.Cover(RootWords, Ranks.BlockWords);

    private int Diagonal => Adjacency == Adjacency.Four ? 0 : 1;

    /// <summary>The paper's three passes. Afterwards each node holds its root, and each root has its bit in <paramref name="ranks"/>.</summary>
    public void Grow(CommandList list, in PackedImage image, IGpuBuffer bits, IGpuBuffer parents, IGpuBuffer ranks, bool coarse = true)
    {
        list.Clear(Groups.ForItems(RootWords), ranks, Ranks.RootBits, RootWords);
        Groups tiles = IsOnRuns ? WordTiles : Groups.ForTiles(Width, Height, Tiles.PixelColumns, Tiles.PixelRows);
        if (IsOnRuns)
        {
            list.RunMerge(tiles, bits, parents, RowWords, Height, RowShift, Diagonal);
        }
        else
        {
            list.PixelMerge(tiles, image.Buffer, parents, Width, Height, image.Pitch, image.Depth, image.Background ?? 0, image.HasBackground, RowShift, Diagonal, coarse ? 1 : 0);
        }

        int topThreads = (tiles.Y - 1) * (IsOnRuns ? RowWords : Width), threads = topThreads + ((tiles.X - 1) * Height);
        list.Boundary(Groups.ForItems(threads), image.Buffer, parents, Width, Height, image.Pitch, image.Depth, image.Background ?? 0, image.HasBackground, ColumnShift, RowShift, Diagonal, topThreads, threads);
        list.Link(Groups.ForItems(IsOnRuns ? Words : Words * 32), bits, parents, ranks, RowWords, Height, ColumnShift, RowShift);
    }

    /// <summary>Turns each run's root into OpenCV's label, and leaves the number of roots in <paramref name="ranks"/> at <paramref name="countAt"/>.</summary>
    public void Number(CommandList list, IGpuBuffer bits, IGpuBuffer parents, IGpuBuffer ranks, int countAt)
    {
        int blockSums = Ranks.BlockSums(RootWords);
        list.PrefixSum(Groups.ForItems(RootBlocks * Linear.GroupSize), ranks, Ranks.RootBits, RootWords, Ranks.WordsPerThread, countsBits: 1, Ranks.WordSums(RootWords), blockSums);
        list.PrefixSum(Groups.ForItems(1), ranks, blockSums, RootBlocks, Groups.Cover(RootBlocks, Linear.GroupSize), countsBits: 0, blockSums, countAt);
        list.Relabel(Groups.ForItems(Words), bits, parents, ranks, RowWords, Height, StartsAt, ColumnShift, RowShift, RootWords);
    }

    /// <summary>Writes a label of <paramref name="labelSize"/> bytes for each pixel, in rows of whole words.</summary>
    public void Paint(CommandList list, IGpuBuffer bits, IGpuBuffer labels, IGpuBuffer output, int labelSize)
    {
        int pitch = PackedImage.PitchOf(Width, labelSize);
        list.Paint(Groups.ForTiles(pitch, Height, Tiles.PixelColumns, Tiles.PixelRows), bits, labels, output, RowWords, Height, StartsAt, ColumnShift, RowShift, labelSize == sizeof(ushort) ? 1 : 0, pitch);
    }
}
