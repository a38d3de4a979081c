using Ccl.Core.Contract;
using Ccl.Core.Masks.Planning;

namespace Ccl.Core.Masks.Stripes;

/// <summary>The pixels that one call gives to its plan.</summary>
internal unsafe struct RuleImages
{
    public RulePlan Plan;
    public Plane Image;
    public SliceStack Stack;
    public RuleInput* Inputs;

    /// <summary>The most pixels that are converted at a time.</summary>
    public int StripePixels;

    /// <summary>
    /// Bytes from one slot to the next. The spare ones take a vector's overshoot, and stagger the cache's sets.
    /// </summary>
    public readonly nint SlotBytes => StripePixels + 192;

    /// <summary>What each <see cref="StripeReader{TSimd}"/> needs.</summary>
    public readonly nint ScratchWords =>
        ((Plan.Pixels.SlotCount * SlotBytes) + ((Plan.Pixels.Steps.Length + 63) & -64)) / sizeof(ulong);
}
