using System.Globalization;
using System.Text;
using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Rules;

/// <summary>A rule as it was written: its last step, and the rules that the step was given.</summary>
/// <remarks>
/// Three steps are named for the pixels that they bring in: <c>Difference</c> is DiffersFrom, <c>Zone</c> is Within and
/// <c>Convert</c> is AfterCvtColor.
/// </remarks>
internal sealed class RuleTree
{
    public const int MaxDepth = 256, MaxSteps = 4096;

    private readonly int depth;
    private readonly long steps;

    public RuleTree(in RuleNode node, RuleTree? first = null, RuleTree? second = null)
    {
        Node = node;
        First = first;
        Second = second;

        // Morphology only lengthens a chain, which is walked by loops.
        bool isMorphology = node.Operation is RuleOperation.Erode or RuleOperation.Dilate;
        depth = Math.Max(first?.depth ?? 0, second?.depth ?? 0) + (isMorphology ? 0 : 1);
        steps = (first?.steps ?? 0) + (second?.steps ?? 0) + 1;
        string? excess = depth > MaxDepth ? $"nest the rule {depth} deep; the limit is {MaxDepth}"
            : steps > MaxSteps && !isMorphology ? $"give the rule {steps} steps; the limit is {MaxSteps}"
            : null;
        if (excess is not null)
        {
            throw new ArgumentException(
                $"PixelRule.{Name} would {excess}. Make a mask of one part with Apply, and pass that to Within.");
        }
    }

    public RuleNode Node { get; }

    public RuleTree? First { get; }

    public RuleTree? Second { get; }

    /// <summary>The background or mask, which is the caller's.</summary>
    public Mat? Input { get; init; }

    public StructuringElement? Element { get; init; }

    public ColorConversionCodes Code { get; init; }

    /// <summary>That of the member of <see cref="PixelRule"/> that made the step.</summary>
    public string Name => Node.Operation switch
    {
        RuleOperation.Difference => nameof(PixelRule.DiffersFrom),
        RuleOperation.Zone => nameof(PixelRule.Within),
        RuleOperation.Convert => nameof(PixelRule.AfterCvtColor),
        var operation => operation.ToString(),
    };

    /// <summary>The last step alone, with its arguments.</summary>
    public string Step => Arguments() is { } arguments ? $"{Name}({arguments})" : Name;

    public override string ToString()
    {
        Stack<RuleTree> chain = [];
        for (RuleTree? step = this; step is not null; step = step.First)
        {
            chain.Push(step);
        }

        var text = new StringBuilder();
        foreach (RuleTree step in chain)
        {
            text.Append(text.Length == 0 ? "" : ".").Append(step.Step);
        }

        return text.ToString();
    }

    private static string Join(params double[] values) =>
        string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private static unsafe string Bounds(double* each) => $"({Join(each[0], each[1], each[2], each[3])})";

    private unsafe string? Arguments()
    {
        RuleNode node = Node;
        return node.Operation switch
        {
            RuleOperation.NonZero or RuleOperation.AboveOtsu or RuleOperation.AtMostOtsu => null,
            RuleOperation.Above or RuleOperation.AtMost => Join(node.Level),
            RuleOperation.InRange => $"{Bounds(node.Low)}, {Bounds(node.High)}",
            RuleOperation.AboveLocalMean or RuleOperation.AtMostLocalMean => Join(node.BlockSize, node.Level),
            RuleOperation.Difference => $"background, {Join(node.Level)}",
            RuleOperation.Zone => "mask",
            RuleOperation.Convert => Code.ToString(),
            RuleOperation.Erode or RuleOperation.Dilate =>
                node.Iterations == 1 ? $"{Element}" : $"{Element}, {node.Iterations}",
            RuleOperation.Touching when !node.Diagonal => $"{Second}, {PixelConnectivity.Connectivity4}",
            _ => $"{Second}",
        };
    }
}
