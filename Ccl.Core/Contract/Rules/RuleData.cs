namespace Ccl.Core.Contract;

internal enum RuleOperation
{
    NonZero,
    Above,
    AtMost,
    InRange,
    Erode,
    Dilate,
}

/// <summary>One step of a rule. Steps come after those that they work on.</summary>
internal unsafe struct RuleNode
{
    public RuleOperation Operation;
    public int Iterations;

    /// <summary>Where a structuring element's bytes begin in <see cref="RuleData.Elements"/>.</summary>
    public int Element;
    public int ElementWidth;
    public int ElementHeight;
    public fixed double Low[4];
    public fixed double High[4];
}

/// <summary>A rule that the binding has checked against the image. The default value stands for none.</summary>
internal unsafe struct RuleData
{
    /// <summary>Differs between any two rules, so that plans can be kept from call to call.</summary>
    public long Id;
    public RuleNode* Nodes;
    public int Count;
    public byte* Elements;

    public readonly bool IsPresent => Count != 0;
}
