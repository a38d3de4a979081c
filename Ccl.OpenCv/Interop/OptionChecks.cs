using Ccl.Core.Contract;
using Ccl.Core.Runs;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Checks <see cref="LabelOptions"/> and carries them into a request. Calls native OpenCV only for an intensity image.</summary>
internal static class OptionChecks
{
    private const LabelOutputs AllOutputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask | LabelOutputs.Regions;

    public static bool IsKnown(PixelConnectivity connectivity) =>
        connectivity is PixelConnectivity.Connectivity4 or PixelConnectivity.Connectivity8;

    public static bool IsKnown(ConnectedComponentsAlgorithmsTypes algorithm) =>
        algorithm is >= ConnectedComponentsAlgorithmsTypes.Default and <= ConnectedComponentsAlgorithmsTypes.SPAGHETTI;

    public static Adjacency AdjacencyOf(PixelConnectivity connectivity, ConnectedComponentsAlgorithmsTypes algorithm, bool multiValued) =>
        connectivity == PixelConnectivity.Connectivity4 ? Adjacency.Four
        : multiValued || algorithm is ConnectedComponentsAlgorithmsTypes.WU or ConnectedComponentsAlgorithmsTypes.SAUF ? Adjacency.Eight
        : Adjacency.EightByBlocks;

    public static string? WhyTooLarge(int width, int height) => (long)width * height > int.MaxValue
        ? $"The image is {width}x{height}, which is {(long)width * height} pixels; the limit is {int.MaxValue}. Label it in parts."
        : null;

    /// <summary>The checks that need no image.</summary>
    public static void Check(LabelOptions options)
    {
        string? fault = options switch
        {
            _ when !IsKnown(options.Connectivity) =>
                $"Connectivity is {(int)options.Connectivity}, but must be Connectivity4 or Connectivity8.",
            _ when !IsKnown(options.Algorithm) =>
                $"Algorithm is {(int)options.Algorithm}, which is not one of ConnectedComponentsAlgorithmsTypes.",
            _ when (options.Outputs & ~AllOutputs) != 0 =>
                $"Outputs is {(int)options.Outputs}, which is not a combination of Labels, Stats, Mask and Regions.",
            { MinArea: < 0 } => $"MinArea is {options.MinArea}, but an area cannot be negative.",
            { MaxArea: < 0 } => $"MaxArea is {options.MaxArea}, but an area cannot be negative.",
            { MaxHoleArea: < 0 } => $"MaxHoleArea is {options.MaxHoleArea}, but an area cannot be negative.",
            _ when options.MinArea > options.MaxArea =>
                $"MinArea ({options.MinArea}) is above MaxArea ({options.MaxArea}), so nothing could be kept.",
            { KeepLargest: < 1 } => $"KeepLargest is {options.KeepLargest}, but must be at least 1, or null to keep all.",
            { FillHoles: false, MaxHoleArea: not int.MaxValue } => "MaxHoleArea is set, but has no effect unless FillHoles is too.",
            { MultiValued: false, Background: not 0 } =>
                "Background is not 0, which needs MultiValued. To label a mask's zero pixels, invert it.",
            { FillHoles: true, Background: null } =>
                "FillHoles is set, but with no Background there are no holes. Set Background to the holes' value.",
            { KeepLargestPerValue: < 1 } =>
                $"KeepLargestPerValue is {options.KeepLargestPerValue}, but must be at least 1, or null to keep all.",
            { MultiValued: false, KeepLargestPerValue: not null } => "KeepLargestPerValue needs MultiValued. For a mask, use KeepLargest.",
            { MultiValued: true, Foreground: not null } =>
                "Foreground makes a mask, so it cannot be used with MultiValued. Leave one of them out; "
                    + "Background says which value is not labeled.",
            _ => null,
        };
        if (fault is not null)
        {
            throw Nonsense(fault, nameof(options));
        }
    }

    /// <summary>Adds the options to the plainest request for an image.</summary>
    public static void Apply(LabelOptions options, ref LabelRequest request)
    {
        int valueBits = request.Image.ElementSize * 8;
        if (valueBits < 32 && (uint)(options.Background ?? 0) >> valueBits != 0)
        {
            throw Nonsense(
                $"Background is {options.Background}, which a pixel of {valueBits} bits cannot hold. For no background, set it to null.",
                    nameof(options));
        }

        if (options.Foreground?.WhyNot(request.Format) is { } reason)
        {
            throw new ArgumentException(reason, nameof(options));
        }

        bool impliesStats = options is not { MeasureShape: false, MeasureOutline: false, IntensityImage: null, Where: null };
        request.Rule = options.Foreground;
        request.LabelSize = (options.Outputs & LabelOutputs.Labels) != 0 ? sizeof(int) : 0;
        request.WantsStats = (options.Outputs & LabelOutputs.Stats) != 0 || impliesStats;
        request.WantsMask = (options.Outputs & LabelOutputs.Mask) != 0;
        request.WantsRegions = (options.Outputs & LabelOutputs.Regions) != 0;
        request.WantsShape = options.MeasureShape;
        request.WantsOutlines = options.MeasureOutline;
        request.Intensity = ViewIntensity(options, request.Width, request.Height);
        request.MultiValued = options.MultiValued;
        request.Background = options.Background;
        request.MaxHoleArea = options.FillHoles ? options.MaxHoleArea : 0;
        if (options is not { MinArea: <= 1, MaxArea: int.MaxValue, ExcludeBorder: false }
            or not { Where: null, KeepLargestPerValue: null, KeepLargest: null })
        {
            request.Selection = new Selection(options.MinArea, options.MaxArea, options.ExcludeBorder)
            {
                AsksSink = options.Where is not null,
                KeepLargestPerValue = options.KeepLargestPerValue,
                KeepLargest = options.KeepLargest,
            };
        }
    }

    /// <summary>The intensity image's pixels, if there is one. The caller keeps the options alive while it reads them.</summary>
    private static Plane ViewIntensity(LabelOptions options, int width, int height)
    {
        if (options.IntensityImage is not { } grey)
        {
            return default;
        }

        if (grey.IsDisposed)
        {
            throw new ObjectDisposedException(nameof(LabelOptions.IntensityImage), "LabelOptions.IntensityImage has been disposed.");
        }

        if (grey.Type() != MatType.CV_8UC1 && grey.Type() != MatType.CV_16UC1)
        {
            throw Nonsense($"IntensityImage is {grey.Type()}, but must be CV_8UC1 or CV_16UC1.", nameof(options));
        }

        if (grey.Cols != width || grey.Rows != height)
        {
            throw Nonsense($"IntensityImage is {grey.Cols}x{grey.Rows}, but the image is {width}x{height}.", nameof(options));
        }

        return MatPlanes.View(grey);
    }

    private static ArgumentException Nonsense(string fault, string parameter) => new($"{nameof(LabelOptions)}.{fault}", parameter);
}
