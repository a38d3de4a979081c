using Ccl.Core.Contract;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Masks.Morphology;

namespace Ccl.Core.Masks;

/// <summary>A rule as the engine runs it: a comparison, then a chain of morphology.</summary>
internal sealed unsafe class Rule
{
    private readonly MorphologyStep[] steps;

    public Rule(in RuleData data)
    {
        Id = data.Id;
        RuleNode* node = data.Nodes;
        Test = node->Operation switch
        {
            RuleOperation.NonZero => PixelTest.NonZero,
            RuleOperation.Above => PixelTest.Above(node->Low[0]),
            RuleOperation.AtMost => PixelTest.AtMost(node->High[0]),
            _ => PixelTest.InRange([.. new Span<double>(node->Low, 4)], [.. new Span<double>(node->High, 4)]),
        };
        steps = new MorphologyStep[data.Count - 1];
        for (int i = 0; i < steps.Length; i++)
        {
            node++;
            var pixels = new Plane(data.Elements + node->Element, node->ElementWidth, sizeof(byte));
            steps[i] = new MorphologyStep(
                node->Operation == RuleOperation.Erode ? Operation.Erode : Operation.Dilate,
                new Element(pixels, node->ElementWidth, node->ElementHeight),
                node->Iterations);
        }
    }

    public long Id { get; }

    public PixelTest Test { get; }

    public ReadOnlySpan<MorphologyStep> Steps => steps;

    public bool HasMorphology => steps.Length != 0;
}
