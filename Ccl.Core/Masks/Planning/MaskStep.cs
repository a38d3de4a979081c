namespace Ccl.Core.Masks.Planning;

internal enum MaskOperation
{
    /// <summary>The pixels that lie within a range.</summary>
    Range,

    /// <summary>The pixels above their Otsu level.</summary>
    Otsu,

    /// <summary>The pixels above their local mean.</summary>
    LocalMean,
    And,
    Dilate,

    /// <summary>What of the first mask a flood from the second, or else from the edges, does not reach.</summary>
    Flood,
}

/// <summary>The mask that a step gives, or its complement.</summary>
internal readonly record struct Mask(int Step, bool IsNegated = false)
{
    public static Mask None => new(-1);

    public Mask Not => new(Step, !IsNegated);
}

/// <summary>Makes a mask, from pixels or from the masks of earlier steps.</summary>
internal unsafe struct MaskStep
{
    /// <summary>In place of a node: the range holds 0 alone.</summary>
    public const int IsZero = -1;

    public MaskOperation Operation;
    public Mask First, Second;

    /// <summary>The step of the <see cref="PixelPlan"/> that is tested.</summary>
    public int Pixels;

    /// <summary>The node that has the test's numbers, and the first of its channels that is tested.</summary>
    public int Node, Channel;

    /// <summary>Which range table or dilation plan is its own.</summary>
    public int Index;

    public bool Diagonal;

    /// <summary>Whether it writes the complement, and whether a reader now relies on that.</summary>
    public bool IsInverted, IsSettled;

    /// <summary>Whether it runs in the first sweep, stripe by stripe, and whether it outlives the stripe.</summary>
    public bool IsInStripes, HasPlane;

    public int LastReader;

    /// <summary>Whether its range table stands for the empty range.</summary>
    public bool IsEmpty;

    /// <summary>In this call.</summary>
    public ulong* Plane;
}
