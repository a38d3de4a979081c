using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>A union-find forest over an image: its size, whether its nodes are runs or pixels, its passes.</summary>
internal readonly record struct Forest(
    int Width, int Height, Adjacency Adjacency, bool IsOnRuns, bool HasStoredStarts = false)
{
    /// <summary>For a volume, how the rows divide into slices.</summary>
    public SliceStack Stack { get; init; }

    public int RowWords => Groups.Cover(Width, 32);

    public int Words => RowWords * Height;

    public int StartsAt => HasStoredStarts ? Words : 0;

    public int ColumnShift => IsOnRuns ? 1 : 0;

    public int RowShift => Adjacency == Adjacency.EightByBlocks ? 1 : 0;

    public long NodeCount => (32L * RowWords * (Height + (Height & RowShift))) >> ColumnShift;

    public int RanksLength => Ranks.Total(RootWords + LineWords) + 1;

    public Groups WordTiles => Groups.ForTiles(RowWords, Height, Tiles.WordColumns, Tiles.WordRows);

    private int RootWords => (int)((NodeCount + 31) / 32);

    private int LineWords => RowWords * ((Height + RowShift) >> RowShift);

    private int Diagonal => Adjacency == Adjacency.Four ? 0 : 1;

    private int SliceHeight => Stack.IsPresent ? Stack.Height : Height;

    private int Farthest => Adjacency == Adjacency.Four ? Reach.Faces
        : Stack.Connectivity == VoxelConnectivity.Connectivity26 ? Reach.Corners : Reach.Edges;

    // In the buffer of planes, the intensities come after those of a multi-valued image.
    private int GreyAt => 2 * StartsAt;

    /// <summary>The room that <see cref="FindRuns"/> and <see cref="TransposeGrey"/> need between them.</summary>
    public long PlanesLength(in PackedImage grey) =>
        (long)RowWords * Height * ((HasStoredStarts ? 2 : 0) + (grey.IsPresent ? 1 << grey.Depth : 0));

    /// <summary>Fills <see cref="ForestBuffers.Bits"/> for a multi-valued image.</summary>
    public void FindRuns(CommandList list, in ForestBuffers on) => list.FindRuns(
        WordTiles, on.Input, on.Bits, Width, Height, pitch: on.Image.Pitch, depth: on.Image.Depth,
        background: on.Image.Background ?? 0, hasBackground: on.Image.HasBackground);

    /// <summary>Puts the intensities where <see cref="Measure"/> reads them.</summary>
    public void TransposeGrey(CommandList list, in ForestBuffers on, in PackedImage grey, IGpuBuffer planes) =>
        list.TransposeGrey(
            WordTiles, on.Input, planes, Width, Height,
            rowsAt: (int)grey.Start, pitch: grey.Pitch, depth: grey.Depth, planesAt: GreyAt);

    /// <summary>The paper's three passes. Then each node holds its root, and each root has a bit in ranks.</summary>
    public void Merge(CommandList list, in ForestBuffers on, bool coarse = true)
    {
        PackedImage image = on.Image;
        list.Clear(Groups.ForItems(RootWords), on.Ranks, start: 0, count: RootWords);
        Groups tiles = IsOnRuns ? WordTiles : Groups.ForTiles(Width, Height, Tiles.PixelColumns, Tiles.PixelRows);
        if (IsOnRuns)
        {
            list.RunMerge(
                tiles, on.Bits, on.Parents, rowWords: RowWords, height: Height, sliceHeight: SliceHeight,
                rowShift: RowShift, diagonal: Diagonal);
        }
        else
        {
            list.PixelMerge(
                tiles, on.Input, on.Parents, width: Width, height: Height, sliceHeight: SliceHeight,
                pitch: image.Pitch, depth: image.Depth,
                background: image.Background ?? 0, hasBackground: image.HasBackground,
                rowShift: RowShift, diagonal: Diagonal, coarse: coarse ? 1 : 0);
        }

        int columns = IsOnRuns ? RowWords : Width;
        int topThreads = (tiles.Y - 1) * columns;
        int tileThreads = topThreads + ((tiles.X - 1) * Height);
        int threads = tileThreads + ((Height - SliceHeight) * columns);
        list.Boundary(
            Groups.ForItems(threads), on.Input, on.Parents, width: Width, height: Height, sliceHeight: SliceHeight,
            pitch: image.Pitch, depth: image.Depth,
            background: image.Background ?? 0, hasBackground: image.HasBackground,
            columnShift: ColumnShift, rowShift: RowShift, reach: Farthest,
            topThreads: topThreads, tileThreads: tileThreads, threads: threads);
        list.Link(
            Groups.ForItems(IsOnRuns ? Words : Words * 32), on.Bits, on.Parents, on.Ranks,
            rowWords: RowWords, height: Height, columnShift: ColumnShift, rowShift: RowShift);
    }

    /// <summary>Turns each root into an index in OpenCV's order, and writes all of the reply but the sums.</summary>
    public void Number(CommandList list, in ForestBuffers on, IGpuBuffer reply, in ReplyPlan plan)
    {
        int words = RootWords;
        if (plan.ListedRuns != 0)
        {
            words += LineWords;
            list.MarkStarts(
                Groups.ForItems(LineWords), on.Bits, on.Ranks,
                rowWords: RowWords, height: Height, startsAt: StartsAt, rowShift: RowShift, rootWords: RootWords);
        }

        int blocks = Groups.Cover(words, Ranks.BlockWords);
        int blockSums = Ranks.BlockSums(words);
        list.PrefixSum(
            Groups.ForItems(blocks * Linear.GroupSize), on.Ranks,
            source: 0, count: words, perThread: Ranks.WordsPerThread, countsBits: 1,
            sums: Ranks.WordSums(words), totals: blockSums);
        list.PrefixSum(
            Groups.ForItems(1), on.Ranks,
            source: blockSums, count: blocks, perThread: Groups.Cover(blocks, Linear.GroupSize), countsBits: 0,
            sums: blockSums, totals: Ranks.Total(words));
        list.Relabel(
            Groups.ForItems(Words), on.Bits, on.Parents, on.Ranks, reply,
            rowWords: RowWords, height: Height, startsAt: StartsAt, columnShift: ColumnShift, rowShift: RowShift,
            rootWords: RootWords, rankedWords: words,
            listedRuns: plan.ListedRuns, tableRows: plan.TableRows, rowLength: plan.Row.Length);
    }

    /// <summary>Fills each section of the reply's table.</summary>
    public void Measure(
        CommandList list, in ForestBuffers on, IGpuBuffer reply, in ReplyPlan plan, IGpuBuffer planes, int greyDepth)
    {
        for (int kind = Columns.Stats; kind <= Columns.Intensity && plan.TableRows != 0; kind++)
        {
            if (plan.Row.SectionAt(kind) is int section)
            {
                list.Measure(
                    WordTiles, on.Bits, on.Parents, planes, reply,
                    width: Width, height: Height, startsAt: StartsAt, columnShift: ColumnShift, rowShift: RowShift,
                    kind: kind, sectionAt: plan.TableAt + section, rowLength: plan.Row.Length,
                    tableRows: plan.TableRows, greyAt: GreyAt, greyDepth: greyDepth);
            }
        }
    }
}
