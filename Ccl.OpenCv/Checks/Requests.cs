using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Checks;

/// <summary>Carries options that have been checked into the plainest request for an image or a volume.</summary>
internal static class Requests
{
    public static Adjacency AdjacencyOf(
        PixelConnectivity connectivity, ConnectedComponentsAlgorithmsTypes algorithm, bool multiValued) =>
        connectivity == PixelConnectivity.Connectivity4 ? Adjacency.Four
        : multiValued || algorithm is ConnectedComponentsAlgorithmsTypes.WU or ConnectedComponentsAlgorithmsTypes.SAUF
            ? Adjacency.Eight
        : Adjacency.EightByBlocks;

    public static string? WhyTooLarge(int width, int height) => (long)width * height > int.MaxValue
        ? $"The image is {width}x{height}, which is {(long)width * height} pixels; the limit is {int.MaxValue}. "
            + "Label it in parts."
        : null;

    /// <summary>Calls native OpenCV only for the Mats that the options hold.</summary>
    public static void Apply(LabelOptions options, ref LabelRequest request, Holder holder)
    {
        OptionChecks.CheckBackground(nameof(LabelOptions), options.Background, request.Image.ElementSize, "pixel");
        options.Foreground?.ApplyTo(ref request, holder, nameof(options));
        if (options.IntensityImage is { } grey)
        {
            request.Intensity = HoldIntensity(grey, request, holder);
        }

        request.Measures = (options.MeasureShape ? MeasureKinds.Shape : 0)
            | (options.IntensityImage is null ? 0 : MeasureKinds.Intensity)
            | (options.MeasureOutline ? MeasureKinds.Outline : 0);
        Want(options.Outputs, ref request);
        request.WantsStats |= request.Measures != 0 || options.Where is not null;
        request.MultiValued = options.MultiValued;
        request.Background = options.Background;
        request.MaxHoleArea = options.FillHoles ? options.MaxHoleArea : 0;
        request.SplitDepth = options.SplitTouching;
        request.Join = options.JoinWithin is { } gap ? new JoinGap(gap.Width, gap.Height) : null;
        request.Selection = SelectionOf(
            options.MinArea, options.MaxArea, options.ExcludeBorder, options.Where is not null,
            options.KeepLargestPerValue, options.KeepLargest);
    }

    /// <param name="options">The options.</param>
    /// <param name="request">The request.</param>
    /// <param name="holder">Holds what the rule reads.</param>
    /// <param name="parameter">The name of the volume.</param>
    public static void Apply(VolumeOptions options, ref LabelRequest request, Holder holder, string parameter)
    {
        int elementSize = request.PixelCount == 0 ? 0 : request.Image.ElementSize;
        OptionChecks.CheckBackground(nameof(VolumeOptions), options.Background, elementSize, "voxel");
        options.Foreground?.ApplyTo(ref request, holder, parameter);
        Want(options.Outputs, ref request);
        request.MultiValued = options.MultiValued;
        request.Background = options.Background;
        request.MaxHoleArea = options.FillHoles ? (int)Math.Min(options.MaxHoleVolume, int.MaxValue) : 0;
        request.Selection = SelectionOf(
            options.MinVolume, options.MaxVolume, options.ExcludeBorder, asks: false,
            options.KeepLargestPerValue, options.KeepLargest);
    }

    private static void Want(LabelOutputs outputs, ref LabelRequest request)
    {
        request.LabelSize = (outputs & LabelOutputs.Labels) != 0 ? sizeof(int) : 0;
        request.WantsStats = (outputs & LabelOutputs.Stats) != 0;
        request.WantsMask = (outputs & LabelOutputs.Mask) != 0;
        request.WantsRegions = (outputs & LabelOutputs.Regions) != 0;
    }

    private static Selection? SelectionOf(long min, long max, bool noBorder, bool asks, int? perValue, int? largest)
    {
        if (min <= 1 && max >= int.MaxValue && !noBorder && !asks && perValue is null && largest is null)
        {
            return null;
        }

        // No component is larger than the largest image, so a higher minimum keeps nothing.
        (int least, int most) = min > int.MaxValue ? (1, 0) : ((int)min, (int)Math.Min(max, int.MaxValue));
        return new Selection(least, most, noBorder)
        {
            AsksSink = asks,
            KeepLargestPerValue = perValue,
            KeepLargest = largest,
        };
    }

    private static Plane HoldIntensity(Mat grey, in LabelRequest request, Holder holder)
    {
        if (grey.IsDisposed)
        {
            throw new ObjectDisposedException(
                nameof(LabelOptions.IntensityImage), "LabelOptions.IntensityImage has been disposed.");
        }

        MatView view = holder.Hold(grey, nameof(LabelOptions.IntensityImage));
        OptionChecks.Refuse(
            nameof(LabelOptions),
            view.Type != MatType.CV_8UC1 && view.Type != MatType.CV_16UC1
                ? $"IntensityImage is {view.Type}, but must be CV_8UC1 or CV_16UC1."
            : view.Dims > 2 ? $"IntensityImage has {view.Dims} dimensions, but must have two."
            : view.Cols != request.Width || view.Rows != request.Height
                ? $"IntensityImage is {view.Cols}x{view.Rows}, but the image is {request.Width}x{request.Height}."
            : null);
        return view.Pixels;
    }
}
