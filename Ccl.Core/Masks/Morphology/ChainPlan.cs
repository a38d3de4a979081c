namespace Ccl.Core.Masks.Morphology;

/// <summary>The plans for all the steps of one rule on one size of image, and the layout of the planes that they share.</summary>
internal sealed class ChainPlan
{
    // From this many words a row, starting each on a vector's boundary saves more than the padding costs.
    private const int AlignedFrom = 24;

    private readonly List<DilationPlan> plans = [];
    private (Rule? Rule, int Width, int Height) planned;

    /// <summary>The words from one row to the next.</summary>
    public nint Pitch { get; private set; }

    /// <summary>The words of zeros that a plane needs before its first row and after its last.</summary>
    public nint Margin { get; private set; }

    public DilationPlan this[int step] => plans[step];

    public void Prepare(Rule rule, int width, int height)
    {
        if (planned == (rule, width, height))
        {
            return;
        }

        planned = default;
        ReadOnlySpan<MorphologyStep> steps = rule.Steps;
        while (plans.Count < steps.Length)
        {
            plans.Add(new DilationPlan());
        }

        long gap = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            gap = Math.Max(gap, plans[i].Choose(steps[i], width, height));
        }

        nint words = (nint)((width + gap + 63) / 64);
        Pitch = rule.HasMorphology && words >= AlignedFrom ? (words + 3) & ~3 : words;
        Margin = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            plans[i].Build(Pitch);
            Margin = Math.Max(Margin, BitPlane.WholeLines(plans[i].Margin));
        }

        planned = (rule, width, height);
    }
}
