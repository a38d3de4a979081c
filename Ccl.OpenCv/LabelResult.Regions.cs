using Ccl.OpenCv.Regions;
using OpenCvSharp;

namespace Ccl.OpenCv;

// What is made on request from each component's runs.
public sealed partial class LabelResult
{
    /// <summary>
    /// A component's pixels, as runs in raster order. The span is valid until the result is refilled.
    /// </summary>
    /// <param name="label">The component's label, from 1 to <see cref="Count"/> - 1.</param>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Regions"/>.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">No component has that label.</exception>
    public ReadOnlySpan<PixelRun> RunsOf(int label)
    {
        using RegionMemory regions = ReadRegions(out _);
        return regions.RunsOf(label);
    }

    /// <summary>
    /// A CV_8UC1 Mat the size of a component's box, with 255 on its pixels and 0 elsewhere. The caller disposes it.
    /// </summary>
    /// <inheritdoc cref="RunsOf"/>
    public Mat MaskOf(int label)
    {
        using RegionMemory regions = ReadRegions(out _);
        return RegionViews.Mask(regions.RunsOf(label));
    }

    /// <summary>
    /// What <c>Cv2.FindContours</c> gives, with <c>External</c> and <c>ApproxSimple</c>, for one component alone in the
    /// image. Of a joined component, it is the contour of the first piece.
    /// </summary>
    /// <inheritdoc cref="RunsOf"/>
    public Point[] ContourOf(int label)
    {
        using RegionMemory regions = ReadRegions(out _);
        return RegionViews.Contour(regions.RunsOf(label));
    }

    /// <summary>
    /// A component along the edges of its pixels: a polygon for each 4-connected piece, in raster order. Together they
    /// are a valid OGC multipolygon, whose area and bounds are exactly the component's.
    /// </summary>
    /// <inheritdoc cref="RunsOf"/>
    public IReadOnlyList<ComponentPolygon> PolygonsOf(int label)
    {
        using RegionMemory regions = ReadRegions(out _);
        return RegionViews.Polygons(regions.RunsOf(label));
    }

    /// <summary>
    /// Each component's minimum, maximum, mean and standard deviation over an image. Item i has label i + 1.
    /// </summary>
    /// <param name="image">An image of the size that was labeled, with one to four channels.</param>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Regions"/>.
    /// </exception>
    /// <exception cref="ArgumentException">The image has another size, or more channels.</exception>
    public IReadOnlyList<PixelStatistics> MeasurePixels(Mat image)
    {
        using RegionMemory regions = ReadRegions(out Size size);
        return RegionViews.MeasurePixels(image, size, regions);
    }

    /// <summary>The runs, which no refill will touch until they are disposed, and the size of their image.</summary>
    private RegionMemory ReadRegions(out Size size)
    {
        lock (store.Gate)
        {
            store.Require(LabelOutputs.Regions);
            size = store.Size;
            return store.Regions!.BeginReading();
        }
    }
}
