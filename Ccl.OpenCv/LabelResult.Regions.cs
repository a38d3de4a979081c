using Ccl.Core.Runs;
using Ccl.OpenCv.Interop;
using OpenCvSharp;

namespace Ccl.OpenCv;

// What is made on request from each component's runs.
public sealed partial class LabelResult
{
    private Size size;

    /// <summary>A component's pixels, as runs in raster order. The span is valid until the result is refilled.</summary>
    /// <param name="label">The component's label, from 1 to <see cref="Count"/> - 1.</param>
    /// <exception cref="InvalidOperationException">The call did not ask for <see cref="LabelOutputs.Regions"/>.</exception>
    /// <exception cref="ArgumentOutOfRangeException">No component has that label.</exception>
    public ReadOnlySpan<PixelRun> RunsOf(int label)
    {
        Require(LabelOutputs.Regions);
        RegionStore regions = components.Regions!;
        return label >= 1 && label <= regions.Count
            ? regions.RunsOf(label - 1)
            : throw new ArgumentOutOfRangeException(
                nameof(label),
                regions.Count == 0 ? $"The label is {label}, but the image has no components."
                    : $"The label is {label}, but the components have labels 1 to {regions.Count}.");
    }

    /// <summary>A CV_8UC1 Mat the size of a component's box, with 255 on its pixels and 0 elsewhere. The caller disposes it.</summary>
    /// <inheritdoc cref="RunsOf"/>
    public Mat MaskOf(int label) => RegionViews.Mask(RunsOf(label));

    /// <summary>
    /// What <c>Cv2.FindContours</c> gives, with <c>External</c> and <c>ApproxSimple</c>, for one component alone in the image.
    /// </summary>
    /// <inheritdoc cref="RunsOf"/>
    public Point[] ContourOf(int label) => RegionViews.Contour(RunsOf(label));

    /// <summary>Each component's minimum, maximum, mean and standard deviation over an image. Item i has label i + 1.</summary>
    /// <param name="image">An image of the size that was labeled, with one to four channels.</param>
    /// <exception cref="InvalidOperationException">The call did not ask for <see cref="LabelOutputs.Regions"/>.</exception>
    /// <exception cref="ArgumentException">The image has another size, or more channels.</exception>
    public IReadOnlyList<PixelStatistics> MeasurePixels(Mat image)
    {
        lock (gate)
        {
            Require(LabelOutputs.Regions);
            return RegionViews.MeasurePixels(image, size, components.Regions!);
        }
    }
}
