using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Rules;

/// <summary>A rule as the engine takes it, with the checks that need a call's image.</summary>
internal sealed unsafe class FlatRule
{
    private static long lastId;

    private readonly long id = Interlocked.Increment(ref lastId);
    private readonly RuleNode[] nodes;
    private readonly RuleTree[] origins, inputs;
    private readonly Block[] blocks;

    public FlatRule(RuleTree tree)
    {
        var flattener = new RuleFlattener(tree);
        nodes = [.. flattener.Nodes];
        origins = [.. flattener.Origins];
        inputs = [.. flattener.Inputs];
        blocks = [.. flattener.Blocks];
    }

    /// <summary>Null if every step has a meaning in that use, or else the cause and the cure.</summary>
    public string? WhyNot(RuleUse use)
    {
        // The first node is only the image.
        for (int i = 1; i < origins.Length; i++)
        {
            if (RuleChecks.WhyNot(origins[i], use) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    /// <summary>Checks the rule against a request's image, and adds it, with all that it reads held.</summary>
    public void ApplyTo(ref LabelRequest request, Holder holder, string parameter)
    {
        RuleUse use = request.Stack.IsPresent ? RuleUse.Volume : RuleUse.Image;

        // An empty Mat is CV_8UC1 whatever it would have held, as is the frame that a camera gives at its end.
        bool hasNoType = request.PixelCount == 0 && request.Format == new PixelFormat(PixelFormat.Byte, 1);
        if ((WhyNot(use) ?? (hasNoType ? null : RuleChecks.WhyNot(nodes, origins, request.Format))) is { } reason)
        {
            throw new ArgumentException(reason, parameter);
        }

        request.Rule = new RuleData
        {
            Id = id,
            Nodes = holder.Lend(nodes),
            Count = nodes.Length,
            Blocks = blocks.Length == 0 ? null : holder.Lend(blocks),
            Inputs = inputs.Length == 0 || request.PixelCount == 0 ? null : HoldInputs(request, holder, parameter),
        };
    }

    private static string SizeOf(int width, int height, int depth, bool isVolume) =>
        isVolume ? $"{width}x{height}x{depth}" : $"{width}x{height}";

    private static string? WhyNotSized(in MatView input, in LabelRequest request)
    {
        bool isVolume = request.Stack.IsPresent;
        int depth = isVolume ? request.Stack.Depth : 1;
        if (input.Dims > (isVolume ? 3 : 2))
        {
            return $"has {input.Dims} dimensions, but must have {(isVolume ? "three" : "two")}.";
        }

        return input.Cols == request.Width && input.Rows == request.SliceHeight && input.Slices == depth
            ? null
            : $"is {SizeOf(input.Cols, input.Rows, input.Slices, isVolume)}, but the {(isVolume ? "volume" : "image")} "
                + $"is {SizeOf(request.Width, request.SliceHeight, depth, isVolume)}. Give it the same size"
                + (isVolume ? "." : ", with Cv2.Resize or the same ROI.");
    }

    private RuleInput* HoldInputs(in LabelRequest request, Holder holder, string parameter)
    {
        var held = (RuleInput*)holder.Pin(new byte[inputs.Length * sizeof(RuleInput)]);
        for (int i = 0; i < inputs.Length; i++)
        {
            Mat input = inputs[i].Input!;
            string name = inputs[i].Node.Operation == RuleOperation.Zone
                ? "mask of PixelRule.Within"
                : "background of PixelRule.DiffersFrom";
            MatView view = holder.Hold(input, name);
            if ((WhyNotSized(view, request)
                ?? RuleChecks.WhyNotInput(inputs[i], view.Format, request.Format)) is { } fault)
            {
                throw new ArgumentException($"The {name} {fault}", parameter);
            }

            held[i] = new RuleInput { FirstSlice = view.Pixels, Step = view.SliceStep };
        }

        return held;
    }
}
