using OpenCvSharp;

namespace Ccl.OpenCv.Checks;

/// <summary>The checks of options that need no image. Images, volumes and strips share each that they can.</summary>
internal static class OptionChecks
{
    private const LabelOutputs VolumeOutputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask;

    public static bool IsKnown(PixelConnectivity connectivity) =>
        connectivity is PixelConnectivity.Connectivity4 or PixelConnectivity.Connectivity8;

    public static bool IsKnown(ConnectedComponentsAlgorithmsTypes algorithm) => algorithm
        is >= ConnectedComponentsAlgorithmsTypes.Default and <= ConnectedComponentsAlgorithmsTypes.SPAGHETTI;

    public static void Check(LabelOptions options) => Refuse(
        nameof(LabelOptions),
        OfConnectivity(options.Connectivity)
        ?? (IsKnown(options.Algorithm) ? null
            : $"Algorithm is {(int)options.Algorithm}, which is not one of ConnectedComponentsAlgorithmsTypes.")
        ?? ((options.Outputs & ~(VolumeOutputs | LabelOutputs.Regions)) == 0 ? null
            : $"Outputs is {(int)options.Outputs}, which is not a combination of Labels, Stats, Mask and Regions.")
        ?? OfSizes("Area", options.MinArea, options.MaxArea)
        ?? OfValues(options.MultiValued, options.Background, options.Foreground)
        ?? OfHoles("Area", options.FillHoles, options.MaxHoleArea, unlimited: int.MaxValue, options.Background)
        ?? OfQuotas(options.KeepLargest, options.KeepLargestPerValue, options.MultiValued)
        ?? OfGrouping(options));

    public static void Check(VolumeOptions options) => Refuse(
        nameof(VolumeOptions),
        ((int)options.Connectivity is 6 or 18 or 26 ? null
            : $"Connectivity is {(int)options.Connectivity}, but must be 6, 18 or 26.")
        ?? ((options.Outputs & ~VolumeOutputs) == 0 ? null
            : $"Outputs is {options.Outputs}, but a volume has only Labels, Stats and Mask.")
        ?? OfSizes("Volume", options.MinVolume, options.MaxVolume)
        ?? OfValues(options.MultiValued, options.Background, options.Foreground)
        ?? OfHoles("Volume", options.FillHoles, options.MaxHoleVolume, unlimited: long.MaxValue, options.Background)
        ?? OfQuotas(options.KeepLargest, options.KeepLargestPerValue, options.MultiValued)
        ?? options.Foreground?.WhyNotOnVolumes());

    public static void Check(StripOptions options) => Refuse(
        nameof(StripOptions),
        OfConnectivity(options.Connectivity)
        ?? OfSizes("Area", options.MinArea, options.MaxArea)
        ?? options.Foreground?.WhyNotOnStrips());

    /// <summary>Refuses a background that no pixel or voxel of this size can have.</summary>
    public static void CheckBackground(string type, int? background, int elementSize, string element)
    {
        int bits = 8 * elementSize;
        if (bits is > 0 and < 32 && (uint)(background ?? 0) >> bits != 0)
        {
            Refuse(
                type,
                $"Background is {background}, which a {element} of {bits} bits cannot hold. "
                + "For no background, set it to null.");
        }
    }

    /// <summary>
    /// Throws if there is a fault, which begins with the name of a property of <paramref name="type"/>.
    /// </summary>
    public static void Refuse(string type, string? fault, string parameter = "options")
    {
        if (fault is not null)
        {
            throw new ArgumentException($"{type}.{fault}", parameter);
        }
    }

    private static string? OfConnectivity(PixelConnectivity connectivity) => IsKnown(connectivity)
        ? null
        : $"Connectivity is {(int)connectivity}, but must be Connectivity4 or Connectivity8.";

    private static string? OfSizes(string size, long min, long max) =>
        min < 0 ? Negative("Min", size, min)
        : max < 0 ? Negative("Max", size, max)
        : min > max ? $"Min{size} ({min}) is above Max{size} ({max}), so nothing could be kept."
        : null;

    private static string? OfValues(bool multiValued, int? background, PixelRule? rule) =>
        !multiValued && background != 0
            ? "Background is not 0, which needs MultiValued. "
                + "To label a mask's zeros, set Foreground to PixelRule.AtMost(0)."
        : multiValued && rule is not null
            ? "Foreground makes a mask, so it cannot be used with MultiValued. Leave one of them out; "
                + "Background says which value is not labeled."
        : null;

    private static string? OfHoles(string size, bool fills, long most, long unlimited, int? background) =>
        most < 0 ? Negative("MaxHole", size, most)
        : !fills && most != unlimited ? $"MaxHole{size} is set, but has no effect unless FillHoles is too."
        : fills && background is null
            ? "FillHoles is set, but with no Background there are no holes. Set Background to the holes' value."
        : null;

    private static string? OfQuotas(int? largest, int? perValue, bool multiValued) =>
        largest < 1 ? $"KeepLargest is {largest}, but must be at least 1, or null to keep all."
        : perValue < 1 ? $"KeepLargestPerValue is {perValue}, but must be at least 1, or null to keep all."
        : perValue is not null && !multiValued ? "KeepLargestPerValue needs MultiValued. For a mask, use KeepLargest."
        : null;

    private static string? OfGrouping(LabelOptions options) => options switch
    {
        { SplitTouching: < 0 or double.NaN } => FormattableString.Invariant(
            $"SplitTouching is {options.SplitTouching}, but a depth must be 0 or more. Try 1, or null not to split."),
        { JoinWithin: { } gap } when gap.Width < 0 || gap.Height < 0 =>
            $"JoinWithin is {gap.Width}x{gap.Height}, but a gap cannot be negative. For no gap one way, pass 0.",
        { JoinWithin: not null, SplitTouching: not null } =>
            "SplitTouching cannot be used with JoinWithin, which would join the pieces again. Leave one of them out.",
        { JoinWithin: not null, Connectivity: PixelConnectivity.Connectivity4 } =>
            "JoinWithin joins diagonal neighbours too, so it cannot be used with 4-connectivity. Use Connectivity8.",
        _ => null,
    };

    private static string Negative(string prefix, string size, long value) =>
        $"{prefix}{size} is {value}, but {(size == "Area" ? "an area" : "a volume")} cannot be negative.";
}
