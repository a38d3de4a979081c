namespace Ccl.Core.Contract;

/// <summary>Each component's runs, in raster order. Component i has label i + 1.</summary>
internal unsafe struct RegionList
{
    public PixelRun* Runs;

    /// <summary>Where each component's runs begin, and then where the last one's end.</summary>
    public int* FirstRun;
    public int Count;

    public readonly ReadOnlySpan<PixelRun> RunsOf(int index) =>
        new(Runs + FirstRun[index], FirstRun[index + 1] - FirstRun[index]);
}

/// <summary>One component's runs, in raster order.</summary>
internal unsafe struct RunList
{
    public PixelRun* Runs;
    public int Count;

    public readonly ReadOnlySpan<PixelRun> Span => new(Runs, Count);
}

internal unsafe struct VertexList
{
    public Vertex* Vertices;
    public int Count;
}

/// <summary>Paints a component's mask, the size of its box. With no pixels, only finds its left and width.</summary>
internal unsafe struct MaskCall
{
    public RunList Runs;
    public int Left;
    public int Width;
    public byte* Pixels;
}

/// <summary>Measures an image under each component.</summary>
internal unsafe struct PixelsCall
{
    public RegionList Regions;
    public Plane Image;
    public int Width;
    public int Height;
    public PixelFormat Format;
    public int MaxThreads;
    public PixelsRow* Rows;
}

/// <summary>A value for each channel.</summary>
internal unsafe struct PixelsRow
{
    public fixed double Min[4];
    public fixed double Max[4];
    public fixed double Mean[4];
    public fixed double StdDev[4];
}
