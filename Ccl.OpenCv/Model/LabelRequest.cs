using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Model;

/// <summary>One checked call, as a back end sees it.</summary>
internal readonly record struct LabelRequest
{
    public required Plane Image { get; init; }

    public required int Width { get; init; }

    public required int Height { get; init; }

    public required Adjacency Adjacency { get; init; }

    public required int MaxThreads { get; init; }

    /// <summary>Bytes in one label: 4, 2, or 0 for no label image.</summary>
    public int LabelSize { get; init; }

    public bool WantsStats { get; init; }

    public bool WantsMask { get; init; }

    public bool WantsShape { get; init; }

    public Plane Intensity { get; init; }

    public bool MultiValued { get; init; }

    /// <summary>The value that a multi-valued image leaves unlabeled, if any.</summary>
    public int? Background { get; init; }

    /// <summary>Enclosed background up to this area is filled; 0 fills nothing.</summary>
    public int MaxHoleArea { get; init; }

    public Selection? Selection { get; init; }

    public bool NeedsSums => WantsStats || Selection is not null;

    public bool FillsHoles => MaxHoleArea > 0;

    public long PixelCount => (long)Width * Height;

    /// <summary>Holes take the other connectivity, or they would leak between diagonal pixels.</summary>
    public Adjacency HoleAdjacency => Adjacency == Adjacency.Four ? Adjacency.EightByBlocks : Adjacency.Four;
}
