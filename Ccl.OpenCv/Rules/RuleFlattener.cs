using Ccl.Core.Contract;

namespace Ccl.OpenCv.Rules;

/// <summary>
/// Lists a tree's steps for the engine. A branch that is used twice on the same pixels is listed once.
/// </summary>
/// <remarks>
/// A conversion is written after the rule that it applies to, but is listed before, as that rule's pixels.
/// </remarks>
internal sealed class RuleFlattener
{
    private const int Image = 0;

    private readonly Dictionary<(RuleTree Tree, int Pixels), int> masks = [];
    private readonly Dictionary<(int Source, ColourSpace Space, bool IsRedFirst), int> conversions = [];

    public RuleFlattener(RuleTree rule)
    {
        Add(new RuleNode { Operation = RuleOperation.Image }, rule);
        AddMask(rule, Image);
    }

    public List<RuleNode> Nodes { get; } = [];

    /// <summary>For each node, the step that it comes from.</summary>
    public List<RuleTree> Origins { get; } = [];

    public List<Block> Blocks { get; } = [];

    /// <summary>The steps that have a background or mask.</summary>
    public List<RuleTree> Inputs { get; } = [];

    private int AddMask(RuleTree rule, int pixels)
    {
        Stack<(RuleTree Tree, int Pixels)> chain = [];
        int mask = -1;
        for (RuleTree? step = rule; step is not null && !masks.TryGetValue((step, pixels), out mask); step = step.First)
        {
            chain.Push((step, pixels));
            pixels = step.Node.Operation == RuleOperation.Convert ? Convert(pixels, step) : pixels;
        }

        foreach ((RuleTree Tree, int Pixels) step in chain)
        {
            mask = AddStep(step.Tree, step.Pixels, mask);
            masks[step] = mask;
        }

        return mask;
    }

    private int AddStep(RuleTree step, int pixels, int mask)
    {
        RuleNode node = step.Node;
        node.First = step.First is null ? pixels : mask;
        switch (node.Operation)
        {
            case RuleOperation.Convert:
                return mask;
            case RuleOperation.Difference:
                node.Second = ConvertAlike(AddInput(RuleOperation.Background, step), pixels);
                return Add(
                    new RuleNode { Operation = RuleOperation.AnyAbove, First = Add(node, step), Level = node.Level },
                    step);
            case RuleOperation.Zone:
                var inZone =
                    new RuleNode { Operation = RuleOperation.NonZero, First = AddInput(RuleOperation.Zone, step) };
                return Add(
                    new RuleNode { Operation = RuleOperation.And, First = mask, Second = Add(inZone, step) }, step);
            case RuleOperation.Erode or RuleOperation.Dilate:
                node.FirstBlock = Blocks.Count;
                node.BlockCount = step.Element!.Blocks.Length;
                Blocks.AddRange(step.Element.Blocks);
                return Add(node, step);
            default:
                node.Second = step.Second is null ? Image : AddMask(step.Second, pixels);
                return Add(node, step);
        }
    }

    private int AddInput(RuleOperation kind, RuleTree step)
    {
        int input = Inputs.FindIndex(other => other.Input == step.Input && other.Node.Operation == step.Node.Operation);
        if (input >= 0)
        {
            return Nodes.FindIndex(node => node.Operation == kind && node.Input == input);
        }

        Inputs.Add(step);
        return Add(new RuleNode { Operation = kind, Input = Inputs.Count - 1 }, step);
    }

    /// <summary>Converts a background as the image was converted to give <paramref name="pixels"/>.</summary>
    private int ConvertAlike(int background, int pixels) =>
        pixels == Image ? background : Convert(ConvertAlike(background, Nodes[pixels].First), Origins[pixels]);

    private int Convert(int source, RuleTree step)
    {
        (int, ColourSpace, bool) key = (source, step.Node.Space, step.Node.IsRedFirst);
        if (!conversions.TryGetValue(key, out int converted))
        {
            conversions[key] = converted = Add(step.Node with { First = source }, step);
        }

        return converted;
    }

    private int Add(in RuleNode node, RuleTree origin)
    {
        Nodes.Add(node);
        Origins.Add(origin);
        return Nodes.Count - 1;
    }
}
