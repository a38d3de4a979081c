using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Rules;

/// <summary>Runs a rule by itself.</summary>
internal static unsafe class RuleMask
{
    private static IEndpoint? engine;

    public static void Write(PixelRule rule, Mat image, Mat mask)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentNullException.ThrowIfNull(mask);
        using var holder = Holder.Rent();
        MatView view = holder.Hold(image, nameof(image));
        var call = new MaskOnlyCall { Request = RequestFor(view, nameof(image)) };
        rule.ApplyTo(ref call.Request, holder, nameof(image));
        call.Mask = holder.Create(mask, view.Rows, view.Cols, MatType.CV_8UC1, view.Dims == 3 ? view.Slices : null);
        (engine ??= EngineLink.Open(EndpointKind.Masks, null)).Call(Verb.MakeMask, &call, null);
    }

    private static LabelRequest RequestFor(in MatView image, string parameter)
    {
        long rows = (long)image.Rows * image.Slices;
        string? fault = image.Dims > 3
            ? $"The image has {image.Dims} dimensions, but must have two, or three for a volume."
            : (double)rows * image.Cols > int.MaxValue
                ? $"The image has more than {int.MaxValue} pixels, which is the limit. Apply the rule to parts of it."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault, parameter);
        }

        var stack = new SliceStack
        {
            Height = image.Rows,
            Depth = image.Slices,
            Step = image.SliceStep,
            Connectivity = Core.Contract.VoxelConnectivity.Connectivity26,
        };
        return new LabelRequest
        {
            Image = image.Pixels,
            Width = image.Cols,
            Height = image.Cols == 0 ? 0 : (int)rows,
            Stack = image.Dims == 3 ? stack : default,
            Adjacency = Adjacency.Eight,
            MaxThreads = OpenCvThreads.Limit,
            Format = image.Format,
        };
    }
}
