namespace Ccl.Core.Contract;

/// <summary>A rule that the binding has checked against the image. The default value stands for none.</summary>
internal unsafe struct RuleData
{
    /// <summary>Positive, and differs between any two rules, so that plans can be kept from call to call.</summary>
    public long Id;

    /// <summary>Each comes after those that it works on, and the last is the answer.</summary>
    public RuleNode* Nodes;

    public int Count;

    /// <summary>The boxes of all the structuring elements.</summary>
    public Block* Blocks;

    /// <summary>This call's backgrounds and masks.</summary>
    public RuleInput* Inputs;

    public readonly bool IsPresent => Count != 0;
}

/// <summary>An image or volume that a rule reads beside the caller's, and of the same size.</summary>
internal struct RuleInput
{
    public Plane FirstSlice;

    /// <summary>Bytes from one slice to the next.</summary>
    public nint Step;
}
