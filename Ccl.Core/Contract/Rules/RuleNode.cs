namespace Ccl.Core.Contract;

internal enum RuleOperation
{
    // These give pixels.
    Image,
    Background,
    Zone,
    Convert,
    Difference,

    // These test the pixels of First.
    NonZero,
    Above,
    AtMost,
    InRange,
    AnyAbove,
    AboveOtsu,
    AtMostOtsu,
    AboveLocalMean,
    AtMostLocalMean,

    // These work on masks.
    Not,
    And,
    Or,
    Erode,
    Dilate,
    FillHoles,
    Touching,
}

internal enum ColourSpace
{
    Grey,
    Hsv,

    /// <summary>With a hue of 0 to 255.</summary>
    HsvFull,
    YCrCb,
}

/// <summary>One step of a rule. Each operation uses only some of the fields.</summary>
internal unsafe struct RuleNode
{
    public const int MaxChannels = 4;

    public RuleOperation Operation;

    /// <summary>The nodes that it works on.</summary>
    public int First, Second;

    /// <summary>Which of <see cref="RuleData.Inputs"/> a background or zone is.</summary>
    public int Input;

    public ColourSpace Space;

    public bool IsRedFirst;

    /// <summary>Whether pixels touch at their corners.</summary>
    public bool Diagonal;

    /// <summary>The side of a local mean's block.</summary>
    public int BlockSize;

    /// <summary>A structuring element's share of <see cref="RuleData.Blocks"/>.</summary>
    public int FirstBlock, BlockCount;

    public int Iterations;

    /// <summary>What a pixel is compared with, or what is taken from a local mean.</summary>
    public double Level;

    public fixed double Low[MaxChannels];

    public fixed double High[MaxChannels];
}
