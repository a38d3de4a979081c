using Ccl.OpenCv.Model;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Checks <see cref="LabelOptions"/> and carries them into a request. Calls native OpenCV only for an intensity image.</summary>
internal static class OptionChecks
{
    private const LabelOutputs AllOutputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask;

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
            _ when !IsKnown(options.Connectivity) => $"Connectivity is {(int)options.Connectivity}, but must be Connectivity4 or Connectivity8.",
            _ when !IsKnown(options.Algorithm) => $"Algorithm is {(int)options.Algorithm}, which is not one of ConnectedComponentsAlgorithmsTypes.",
            _ when (options.Outputs & ~AllOutputs) != 0 => $"Outputs is {(int)options.Outputs}, which is not a combination of Labels, Stats and Mask.",
            { MinArea: < 0 } => $"MinArea is {options.MinArea}, but an area cannot be negative.",
            { MaxArea: < 0 } => $"MaxArea is {options.MaxArea}, but an area cannot be negative.",
            { MaxHoleArea: < 0 } => $"MaxHoleArea is {options.MaxHoleArea}, but an area cannot be negative.",
            _ when options.MinArea > options.MaxArea => $"MinArea ({options.MinArea}) is above MaxArea ({options.MaxArea}), so nothing could be kept.",
            { KeepLargest: < 1 } => $"KeepLargest is {options.KeepLargest}, but must be at least 1, or null to keep all.",
            { FillHoles: false, MaxHoleArea: not int.MaxValue } => "MaxHoleArea is set, but has no effect unless FillHoles is too.",
            { MultiValued: false, Background: not 0 } => "Background is not 0, which needs MultiValued. To label a mask's zero pixels, invert it.",
            { MultiValued: true, FillHoles: true } => "FillHoles cannot be used with MultiValued, where a hole has no one value to take.",
            _ => null,
        };
        if (fault is not null)
        {
            throw Nonsense(fault, nameof(options));
        }
    }

    /// <summary>A header of our own on the intensity image, if there is one, which keeps its pixels alive.</summary>
    public static Mat? OpenIntensity(LabelOptions options, int width, int height)
    {
        if (options.IntensityImage is not { } grey)
        {
            return null;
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

        using InputArray input = grey;
        return input.GetMat();
    }

    public static LabelRequest Apply(LabelOptions options, in LabelRequest plain, Mat? intensity)
    {
        int valueBits = plain.Image.ElementSize * 8;
        if (valueBits < 32 && (uint)(options.Background ?? 0) >> valueBits != 0)
        {
            throw Nonsense($"Background is {options.Background}, which a pixel of {valueBits} bits cannot hold. For no background, set it to null.", nameof(options));
        }

        bool selects = options is not { MinArea: <= 1, MaxArea: int.MaxValue, ExcludeBorder: false, KeepLargest: null };
        return plain with
        {
            LabelSize = (options.Outputs & LabelOutputs.Labels) != 0 ? sizeof(int) : 0,
            WantsStats = (options.Outputs & LabelOutputs.Stats) != 0 || options.MeasureShape || intensity is not null,
            WantsMask = (options.Outputs & LabelOutputs.Mask) != 0,
            WantsShape = options.MeasureShape,
            Intensity = intensity is null ? default : MatPlanes.View(intensity),
            MultiValued = options.MultiValued,
            Background = options.Background,
            MaxHoleArea = options.FillHoles ? options.MaxHoleArea : 0,
            Selection = selects ? new Selection(options.MinArea, options.MaxArea, options.ExcludeBorder, options.KeepLargest) : null,
        };
    }

    private static ArgumentException Nonsense(string fault, string parameter) => new($"{nameof(LabelOptions)}.{fault}", parameter);
}
