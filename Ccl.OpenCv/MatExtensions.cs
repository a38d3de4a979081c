using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Connected components of a <see cref="Mat"/>, on <see cref="CclDevice.Default"/>. All are safe to call from many
/// threads.
/// </summary>
public static partial class MatExtensions
{
    /// <summary>Labels and measures a mask, with the same answer as <c>Cv2.ConnectedComponentsWithStats</c>.</summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <returns>The count, labels, stats and centroids, which the caller disposes.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static LabelResult GpuConnectedComponents(
        this Mat image, PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        ComponentLabeler.Shared.LabelMat(image, new LabelOptions { Connectivity = connectivity }, null);

    /// <inheritdoc cref="ComponentLabeler.Label(Mat, LabelOptions, LabelResult)"/>
    public static LabelResult GpuConnectedComponents(
        this Mat image, LabelOptions? options, LabelResult? reuse = null) =>
        ComponentLabeler.Shared.Label(image, options, reuse);

    /// <inheritdoc cref="GpuCv2.ConnectedComponents(InputArray, OutputArray, PixelConnectivity)"/>
    public static int GpuConnectedComponents(
        this Mat image, OutputArray labels, PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        GpuCv2.ConnectedComponents(image, labels, connectivity);

    /// <inheritdoc cref="GpuCv2.ConnectedComponents(InputArray, OutputArray, PixelConnectivity, MatType)"/>
    public static int GpuConnectedComponents(
        this Mat image, OutputArray labels, PixelConnectivity connectivity, MatType ltype) =>
        GpuCv2.ConnectedComponents(image, labels, connectivity, ltype);

    /// <inheritdoc cref="GpuCv2.ConnectedComponents(InputArray, out int[,], PixelConnectivity)"/>
    public static int GpuConnectedComponents(this Mat image, out int[,] labels, PixelConnectivity connectivity) =>
        GpuCv2.ConnectedComponents(image, out labels, connectivity);

    /// <inheritdoc cref="GpuCv2.ConnectedComponentsWithStats(
    ///     InputArray, OutputArray, OutputArray, OutputArray, PixelConnectivity)"/>
    public static int GpuConnectedComponentsWithStats(
        this Mat image, OutputArray labels, OutputArray stats, OutputArray centroids,
            PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        GpuCv2.ConnectedComponentsWithStats(image, labels, stats, centroids, connectivity);

    /// <inheritdoc cref="GpuCv2.ConnectedComponentsWithStats(
    ///     InputArray, OutputArray, OutputArray, OutputArray, PixelConnectivity, MatType)"/>
    public static int GpuConnectedComponentsWithStats(
        this Mat image, OutputArray labels, OutputArray stats, OutputArray centroids, PixelConnectivity connectivity,
        MatType ltype) =>
        GpuCv2.ConnectedComponentsWithStats(image, labels, stats, centroids, connectivity, ltype);

    /// <summary>
    /// Labels the connected components of a mask and measures them, with the same answer as
    /// <c>Cv2.ConnectedComponentsEx</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <returns>The labels and a blob for each, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static ConnectedComponents GpuConnectedComponentsEx(
        this Mat image, PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        GpuCv2.ConnectedComponentsEx(image, connectivity);
}
