using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// What to label, keep and measure. The order is <see cref="Foreground"/>, <see cref="FillHoles"/>,
/// <see cref="SplitTouching"/> or <see cref="JoinWithin"/>, the area and border rules, <see cref="Where"/>,
/// <see cref="KeepLargestPerValue"/> and <see cref="KeepLargest"/>. Unless components are split or joined, the result
/// is OpenCV's for the mask so cleaned.
/// </summary>
public sealed record LabelOptions
{
    /// <summary>
    /// Which pixels of a grey or colour image are foreground. The default, null, takes the image to be a mask.
    /// </summary>
    public PixelRule? Foreground { get; init; }

    /// <summary>Whether diagonal neighbours touch. The default is 8-connectivity, where they do.</summary>
    public PixelConnectivity Connectivity { get; init; } = PixelConnectivity.Connectivity8;

    /// <summary>
    /// The OpenCV algorithm whose label order to match: <c>WU</c> and <c>SAUF</c> number in raster order. It changes
    /// nothing else.
    /// </summary>
    public ConnectedComponentsAlgorithmsTypes Algorithm { get; init; } = ConnectedComponentsAlgorithmsTypes.Default;

    /// <summary>What to compute. The default is labels and stats.</summary>
    public LabelOutputs Outputs { get; init; } = LabelOutputs.Labels | LabelOutputs.Stats;

    /// <summary>Drops components of fewer pixels than this.</summary>
    public int MinArea { get; init; }

    /// <summary>Drops components of more pixels than this.</summary>
    public int MaxArea { get; init; } = int.MaxValue;

    /// <summary>Drops components that touch the edge of the image.</summary>
    public bool ExcludeBorder { get; init; }

    /// <summary>
    /// Keeps only the components that this accepts. It runs on the calling thread, in label order, and may read
    /// whatever is measured. The labels that it sees are not yet the final ones. Implies
    /// <see cref="LabelOutputs.Stats"/>.
    /// </summary>
    public Func<Component, bool>? Where { get; init; }

    /// <summary>
    /// With <see cref="MultiValued"/>, keeps this many of each value's largest components. A tie goes to the lower
    /// label.
    /// </summary>
    public int? KeepLargestPerValue { get; init; }

    /// <summary>
    /// Of the components that the other rules leave, keeps this many of the largest. A tie goes to the lower label.
    /// </summary>
    public int? KeepLargest { get; init; }

    /// <summary>
    /// Joins neighbours of equal value in a CV_8U, CV_16U or CV_32S image, such as a class map.
    /// Components are then numbered in raster order, and each has a <see cref="Component.Value"/>.
    /// </summary>
    public bool MultiValued { get; init; }

    /// <summary>
    /// With <see cref="MultiValued"/>, the value that gets label 0. The default is 0; null labels every pixel.
    /// </summary>
    public int? Background { get; init; } = 0;

    /// <summary>
    /// Turns background that does not reach the edge of the image into foreground. The background takes the
    /// other connectivity. In a <see cref="MultiValued"/> image a hole takes its neighbours' value, and stays if they
    /// have several.
    /// </summary>
    public bool FillHoles { get; init; }

    /// <summary>With <see cref="FillHoles"/>, leaves holes of more pixels than this open.</summary>
    public int MaxHoleArea { get; init; } = int.MaxValue;

    /// <summary>
    /// Splits touching objects at their necks, by a watershed of the distance map. A peak of that map is an object of
    /// its own if it stands more than this many pixels above the pass to a higher one; 1 suits most cells and grains.
    /// Every pixel keeps a label, and components are numbered in raster order. The default, null, splits nothing.
    /// </summary>
    public double? SplitTouching { get; init; }

    /// <summary>
    /// Joins pixels that have at most this many columns and rows between them, such as letters into words. No pixel is
    /// added, and components are numbered in raster order. It needs 8-connectivity. The default, null, joins nothing.
    /// </summary>
    public Size? JoinWithin { get; init; }

    /// <summary>Computes each <see cref="Component.Shape"/>. Implies <see cref="LabelOutputs.Stats"/>.</summary>
    public bool MeasureShape { get; init; }

    /// <summary>Computes each <see cref="Component.Outline"/>. Implies <see cref="LabelOutputs.Stats"/>.</summary>
    public bool MeasureOutline { get; init; }

    /// <summary>
    /// A CV_8UC1 or CV_16UC1 image of the same size, over which each <see cref="Component.Intensity"/> is computed.
    /// Implies <see cref="LabelOutputs.Stats"/>. It is read during the call, and stays the caller's to dispose.
    /// </summary>
    public Mat? IntensityImage { get; init; }
}
