using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Colour;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Masks.Morphology;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Planning;

/// <summary>Which background counts as one region when a call fills the holes of its rule's mask.</summary>
internal enum HoleFilling
{
    None,
    BySides,
    ByCorners,
}

/// <summary>All but the rule itself that a plan depends on. <paramref name="Height"/> is that of one slice.</summary>
internal readonly record struct RuleTarget(PixelFormat Format, int Width, int Height, int Depth, HoleFilling Holes);

/// <summary>A rule as a list of steps, for one size and format of image. It is kept for the next call.</summary>
/// <remarks>
/// Every step can write its complement for nothing, so NOT is never a step of its own, and OR and erosion are AND and
/// dilation.
/// </remarks>
internal sealed unsafe class RulePlan(int vectorBytes)
{
    // From this many words a row, starting each on a vector's boundary saves more than the padding costs.
    private const int AlignedFrom = 24;

    private readonly List<MaskStep> steps = [];
    private readonly List<DilationPlan> dilations = [];
    private Channels[] pixelsOfNode = [];
    private Mask[] maskOfNode = [];
    private byte[] tables = [];
    private int tableCount, dilationCount;
    private long plannedRule;
    private RuleTarget plannedTarget;
    private BitLayout layout;

    public PixelPlan Pixels { get; } = new();

    public Span<MaskStep> Steps => CollectionsMarshal.AsSpan(steps);

    public ref readonly BitLayout Layout => ref layout;

    /// <summary>The step that gives the answer.</summary>
    public int Answer { get; private set; }

    /// <summary>The cost of a call, as so many bytes gone over.</summary>
    public double Bytes { get; private set; }

    public DilationPlan DilationOf(in MaskStep step) => dilations[step.Index];

    public byte* TableOf(in MaskStep step) =>
        (byte*)CacheLine.Align(Unsafe.AsPointer(ref tables[step.Index * RangeTable.Bytes]));

    public void FillTable(ref MaskStep step, RuleNode* test) =>
        step.IsEmpty =
            !new RangeTable(TableOf(step), Pixels.Steps[step.Pixels].Format, vectorBytes).Fill(test, step.Channel);

    public void Prepare(in RuleData rule, in RuleTarget target)
    {
        if (plannedRule == rule.Id && plannedTarget == target)
        {
            return;
        }

        plannedRule = 0;
        steps.Clear();
        Pixels.Clear();
        tableCount = dilationCount = 0;
        layout = new BitLayout { Width = target.Width, Height = target.Height, Depth = target.Depth };
        if (maskOfNode.Length < rule.Count)
        {
            (pixelsOfNode, maskOfNode) = (new Channels[rule.Count], new Mask[rule.Count]);
        }

        for (int node = 0; node < rule.Count; node++)
        {
            if (rule.Nodes[node].Operation < RuleOperation.NonZero)
            {
                pixelsOfNode[node] = AddPixels(rule.Nodes[node], target.Format);
            }
            else
            {
                maskOfNode[node] = AddMask(rule, node);
            }
        }

        Mask answer = maskOfNode[rule.Count - 1];
        answer = target.Holes == HoleFilling.None ? answer : FillHoles(answer, target.Holes == HoleFilling.ByCorners);
        Answer = Settle(answer).Step;
        Steps[Answer].HasPlane = true;
        Steps[Answer].LastReader = int.MaxValue;
        LayOut();
        FillTables(rule);
        Bytes = RuleCost.Of(this);
        (plannedRule, plannedTarget) = (rule.Id, target);
    }

    private Channels AddPixels(in RuleNode node, PixelFormat format) => node.Operation switch
    {
        RuleOperation.Image => Pixels.Image(format),
        RuleOperation.Background => Pixels.Background(node.Input, format),
        RuleOperation.Zone => Pixels.Zone(node.Input),
        RuleOperation.Convert => Pixels.Convert(pixelsOfNode[node.First], node.Space, node.IsRedFirst),
        _ => Pixels.Difference(pixelsOfNode[node.First], pixelsOfNode[node.Second]),
    };

    private Mask AddMask(in RuleData rule, int index)
    {
        RuleNode* node = rule.Nodes + index;
        Mask first = maskOfNode[node->First], second = maskOfNode[node->Second];
        Channels pixels = pixelsOfNode[node->First];
        return node->Operation switch
        {
            RuleOperation.AboveOtsu => Test(MaskOperation.Otsu, pixels.First, index),
            RuleOperation.AtMostOtsu => Test(MaskOperation.Otsu, pixels.First, index).Not,
            RuleOperation.AboveLocalMean => Test(MaskOperation.LocalMean, pixels.First, index),
            RuleOperation.AtMostLocalMean => Test(MaskOperation.LocalMean, pixels.First, index).Not,
            RuleOperation.Not => first.Not,
            RuleOperation.And => And(first, second),
            RuleOperation.Or => And(first.Not, second.Not).Not,
            RuleOperation.Dilate => Dilate(first, rule, node),
            RuleOperation.Erode => Dilate(first.Not, rule, node).Not,
            RuleOperation.FillHoles => FillHoles(first, diagonal: false),
            RuleOperation.Touching => Reached(first, second, node->Diagonal),
            _ => PixelTest.SelectsOutside(node->Operation)
                ? Within(pixels, node, index).Not
                : Within(pixels, node, index),
        };
    }

    /// <summary>A channel that cannot fail is not tested, and so never converted.</summary>
    private Mask Within(Channels pixels, RuleNode* test, int node)
    {
        Mask all = Mask.None;
        if (pixels.Count == 3)
        {
            Pixels.Admit(pixels.First, new HueGate(ByteRange(test, 1).Low, ByteRange(test, 2).Low));
        }

        for (int channel = 0; channel < pixels.Count; channel++)
        {
            bool isLastChance = all == Mask.None && channel == pixels.Count - 1;
            (int low, int high) = ByteRange(test, channel);
            if (Pixels.Steps[pixels[channel]].Operation == PixelOperation.Saturation && low <= high)
            {
                all = low == 0 ? all : Both(all, Saturated(pixels[channel], low));
                all = high == byte.MaxValue ? all : Both(all, Saturated(pixels[channel], high + 1).Not);
            }
            else if (isLastChance || (low, high) != (0, byte.MaxValue))
            {
                all = Both(all, Test(MaskOperation.Range, pixels[channel], node, channel));
            }
        }

        return all;

        static (int Low, int High) ByteRange(RuleNode* test, int channel) =>
            PixelTest.IntegerRange(test, channel, 0, byte.MaxValue);

        Mask Both(Mask first, Mask second) => first == Mask.None ? second : And(first, second);

        Mask Saturated(int saturation, int level) =>
            Test(MaskOperation.Range, Pixels.Saturated(saturation, level), MaskStep.IsZero).Not;
    }

    private Mask Test(MaskOperation operation, int pixels, int node, int channel = 0)
    {
        for (int i = 0; operation == MaskOperation.Otsu && i < steps.Count; i++)
        {
            if (steps[i].Operation == operation && steps[i].Pixels == pixels)
            {
                return new Mask(i);
            }
        }

        var step = new MaskStep { Operation = operation, Pixels = pixels, Node = node, Channel = channel };
        step.IsInStripes = operation != MaskOperation.LocalMean;
        step.Index = step.IsInStripes ? tableCount++ : 0;
        return Add(step, Mask.None, Mask.None);
    }

    private Mask And(Mask first, Mask second)
    {
        bool isInStripes = Steps[first.Step].IsInStripes && Steps[second.Step].IsInStripes;
        return Add(new MaskStep { Operation = MaskOperation.And, IsInStripes = isInStripes }, first, second);
    }

    private Mask Dilate(Mask mask, in RuleData rule, RuleNode* node)
    {
        if (dilationCount == dilations.Count)
        {
            dilations.Add(new DilationPlan());
        }

        var element = new ReadOnlySpan<Block>(rule.Blocks + node->FirstBlock, node->BlockCount);
        dilations[dilationCount].Choose(element, node->Iterations, layout);
        return Add(new MaskStep { Operation = MaskOperation.Dilate, Index = dilationCount++ }, Settle(mask), Mask.None);
    }

    private Mask FillHoles(Mask mask, bool diagonal) => Reached(mask.Not, Mask.None, diagonal).Not;

    private Mask Reached(Mask open, Mask seeds, bool diagonal)
    {
        open = Settle(open);
        var flood = new MaskStep { Operation = MaskOperation.Flood, Diagonal = diagonal, IsSettled = true };
        return And(open, Add(flood, open, seeds == Mask.None ? seeds : Settle(seeds)).Not);
    }

    /// <summary>The same mask, from a step that writes just that.</summary>
    private Mask Settle(Mask mask)
    {
        if (Steps[mask.Step].IsSettled && Steps[mask.Step].IsInverted != mask.IsNegated)
        {
            mask = And(mask, mask);
        }

        ref MaskStep step = ref Steps[mask.Step];
        (step.IsInverted, step.IsSettled) = (mask.IsNegated, true);
        return mask;
    }

    private Mask Add(MaskStep step, Mask first, Mask second)
    {
        (step.First, step.Second, step.HasPlane) = (first, second, !step.IsInStripes);
        Read(first, step.HasPlane);
        Read(second, step.HasPlane);
        steps.Add(step);
        return new Mask(steps.Count - 1);
    }

    private void Read(Mask mask, bool asPlane)
    {
        if (asPlane && mask != Mask.None)
        {
            Steps[mask.Step].HasPlane = true;
            Steps[mask.Step].LastReader = steps.Count;
        }
    }

    private void LayOut()
    {
        long across = 0, down = 0;
        foreach (ref MaskStep step in Steps)
        {
            bool dilates = step.Operation == MaskOperation.Dilate;
            long least = step.Operation == MaskOperation.Flood ? 1 : 0;
            across = Math.Max(across, dilates ? DilationOf(step).ReachAcross : least);
            down = Math.Max(down, dilates ? DilationOf(step).ReachDown : least);
        }

        nint words = (nint)((layout.Width + across + 63) / 64);
        layout.Pitch = dilationCount > 0 && words >= AlignedFrom ? (words + 3) & ~3 : words;
        layout.SliceRows = (nint)(layout.Height + (layout.Depth > 1 ? down : 0));
        for (int i = 0; i < dilationCount; i++)
        {
            dilations[i].Build(layout);
            layout.Margin = Math.Max(layout.Margin, CacheLine.WholeWords(dilations[i].Margin));
        }
    }

    private void FillTables(in RuleData rule)
    {
        int bytes = (tableCount * RangeTable.Bytes) + CacheLine.Bytes;
        tables = tables.Length >= bytes ? tables : GC.AllocateArray<byte>(bytes, pinned: true);
        var zero = new RuleNode { Operation = RuleOperation.InRange };
        foreach (ref MaskStep step in Steps)
        {
            if (step.Operation == MaskOperation.Range)
            {
                FillTable(ref step, step.Node == MaskStep.IsZero ? &zero : rule.Nodes + step.Node);
            }
        }
    }
}
