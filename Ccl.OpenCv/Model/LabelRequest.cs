using Ccl.OpenCv.Bits;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Model;

/// <summary>One checked call. Stage 1 replaces <see cref="Image"/> by what it makes of it.</summary>
internal record struct LabelRequest
{
    /// <summary>Pixels or, if its elements are 64-bit words, a bit for each pixel.</summary>
    public required Plane Image { get; set; }

    public required int Width { get; set; }

    public required int Height { get; set; }

    public required Adjacency Adjacency { get; set; }

    public required int MaxThreads { get; set; }

    /// <summary>What turns pixels of <see cref="Format"/> into a mask, unless they are one already.</summary>
    public PixelRule? Rule { get; set; }

    public PixelFormat Format { get; set; }

    /// <summary>Whether it is the mask's zero pixels that are labeled.</summary>
    public bool Inverted { get; set; }

    /// <summary>Bytes in one label: 4, 2, or 0 for no label image.</summary>
    public int LabelSize { get; set; }

    public bool WantsStats { get; set; }

    public bool WantsMask { get; set; }

    public bool WantsShape { get; set; }

    public bool WantsRegions { get; set; }

    public bool WantsOutlines { get; set; }

    public Plane Intensity { get; set; }

    public bool MultiValued { get; set; }

    /// <summary>The value that a multi-valued image leaves unlabeled, if any.</summary>
    public int? Background { get; set; }

    /// <summary>Enclosed background up to this area is filled; 0 fills nothing.</summary>
    public int MaxHoleArea { get; set; }

    public Selection? Selection { get; set; }

    public readonly bool IsPacked => !MultiValued && Image.ElementSize == sizeof(ulong);

    /// <summary>Whether a line is two rows.</summary>
    public readonly bool Pairs => Adjacency == Adjacency.EightByBlocks;

    public readonly bool NeedsSums => WantsStats || Selection.HasValue;

    /// <summary>Whether anything is measured beyond the box, area and centroid.</summary>
    public readonly bool NeedsFeatures => (MultiValued && NeedsSums) || WantsShape || Intensity.IsPresent;

    public readonly bool NeedsRegions => WantsRegions || WantsOutlines;

    /// <summary>Whether stage 3 must know which component each run belongs to.</summary>
    public readonly bool NeedsRunLabels => LabelSize != 0 || NeedsRegions || (WantsMask && Selection.HasValue);

    public readonly long PixelCount => (long)Width * Height;
}
