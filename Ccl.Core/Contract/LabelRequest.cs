namespace Ccl.Core.Contract;

/// <summary>One checked call. Stage 1 replaces <see cref="Image"/> by what it makes of it.</summary>
/// <remarks>It has fields because each accessor would be one more method for the first call to compile.</remarks>
internal struct LabelRequest
{
    /// <summary>Pixels or, if its elements are 64-bit words, a bit for each pixel.</summary>
    public required Plane Image;

    public required int Width;

    public required int Height;

    public required Adjacency Adjacency;

    public required int MaxThreads;

    /// <summary>For a volume, how the rows divide into slices. <see cref="Image"/> is then the first slice.</summary>
    public SliceStack Stack { get; init; }

    /// <summary>What turns pixels of <see cref="Format"/> into a mask, unless they are one already.</summary>
    public RuleData Rule;

    public PixelFormat Format;

    /// <summary>Whether it is the mask's zero pixels that are labeled.</summary>
    public bool Inverted;

    /// <summary>Bytes in one label: 4, 2, or 0 for no label image.</summary>
    public int LabelSize;

    public bool WantsStats;

    public bool WantsMask;


    public bool WantsRegions;

    public MeasureKinds Measures;

    public Plane Intensity;

    public bool MultiValued;

    /// <summary>The value that a multi-valued image leaves unlabeled, if any.</summary>
    public int? Background;

    /// <summary>Enclosed background up to this area is filled; 0 fills nothing.</summary>
    public int MaxHoleArea;

    public Selection? Selection;

    /// <summary>How far a peak of the distance map must stand above a pass to be a component of its own.</summary>
    public double? SplitDepth;

    /// <summary>The widest gap across which pixels are joined.</summary>
    public JoinGap? Join;

    /// <summary>Set by stage 1: the level of the rule's leftmost Otsu threshold, if it has one.</summary>
    public double? OtsuLevel;

    public readonly bool IsPacked => !MultiValued && Image.ElementSize == sizeof(ulong);

    /// <summary>Whether a line is two rows.</summary>
    public readonly bool Pairs => Adjacency == Adjacency.EightByBlocks;

    public readonly bool NeedsSums => WantsStats || Selection.HasValue;

    /// <summary>Whether anything is measured beyond the box, area and centroid.</summary>
    public readonly bool NeedsFeatures => (MultiValued && NeedsSums) || WantsShape || Intensity.IsPresent;

    public readonly bool WantsShape => (Measures & MeasureKinds.Shape) != 0;

    /// <summary>Whether anything is measured from each component's runs.</summary>
    public readonly bool MeasuresRegions => (Measures & ~MeasureKinds.Summed) != 0;

    public readonly bool NeedsRegions => WantsRegions || MeasuresRegions;

    /// <summary>Whether stage 3 must know which component each run belongs to.</summary>
    public readonly bool NeedsRunLabels => LabelSize != 0 || NeedsRegions || (WantsMask && Selection.HasValue);

    public readonly long PixelCount => (long)Width * Height;

    public readonly int SliceHeight => Stack.IsPresent ? Stack.Height : Height;

    /// <summary>What a back end is asked for a volume, which the host measures.</summary>
    public readonly LabelRequest RunLabelsOnly =>
        this with { WantsStats = false, Selection = null, LabelSize = NeedsRunLabels || NeedsSums ? sizeof(int) : 0 };

    /// <summary>The same request on other pixels, in which a volume's slices follow one another.</summary>
    public readonly LabelRequest WithImage(Plane image) =>
        this with { Image = image, Stack = Stack with { Step = image.Stride * Stack.Height, Scattered = null } };
}
