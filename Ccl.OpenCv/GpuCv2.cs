using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// The connected-components methods of <see cref="Cv2"/>, with the same parameters and the same answers, on
/// <see cref="CclDevice.Default"/>. All are safe to call from many threads.
/// </summary>
public static partial class GpuCv2
{
    /// <summary>
    /// Labels the connected components of a mask, with the same answer as <c>Cv2.ConnectedComponents</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponents(
        InputArray image, OutputArray labels, PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        ComponentLabeler.Shared.ConnectedComponents(image, labels, connectivity);

    /// <summary>
    /// Labels the connected components of a mask, with the same answer as <c>Cv2.ConnectedComponents</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <param name="ltype">The type of the labels: CV_32S, or CV_16U for up to 65,534 components.</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponents(
        InputArray image, OutputArray labels, PixelConnectivity connectivity, MatType ltype) =>
        ComponentLabeler.Shared.ConnectedComponents(image, labels, connectivity, ltype);

    /// <summary>
    /// Labels the connected components of a mask, with the same answer as <c>Cv2.ConnectedComponents</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponents(InputArray image, out int[,] labels, PixelConnectivity connectivity)
    {
        ArgumentNullException.ThrowIfNull(image);
        var sink = new ArraySink();
        int count = ComponentLabeler.Shared.LabelInto(
            image, sink, withStats: false, connectivity, ConnectedComponentsAlgorithmsTypes.Default).Count;
        labels = sink.Labels;
        return count;
    }

    /// <summary>
    /// Labels the connected components of a mask, with the same answer as <c>Cv2.ConnectedComponentsWithAlgorithm</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <param name="ltype">The type of the labels: CV_32S, or CV_16U for up to 65,534 components.</param>
    /// <param name="ccltype">The OpenCV algorithm whose label order to match. It changes nothing else.</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponentsWithAlgorithm(
        InputArray image,
        OutputArray labels,
        PixelConnectivity connectivity,
        MatType ltype,
        ConnectedComponentsAlgorithmsTypes ccltype) =>
        ComponentLabeler.Shared.ConnectedComponents(image, labels, connectivity, ltype, ccltype);

    /// <summary>
    /// Labels the connected components of a mask and measures them, with the same answer as
    /// <c>Cv2.ConnectedComponentsWithStats</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="stats">Receives a CV_32S row for each label: left, top, width, height and area.</param>
    /// <param name="centroids">Receives a CV_64F row for each label: x and y.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponentsWithStats(
        InputArray image, OutputArray labels, OutputArray stats, OutputArray centroids,
            PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        ComponentLabeler.Shared.ConnectedComponentsWithStats(image, labels, stats, centroids, connectivity);

    /// <summary>
    /// Labels the connected components of a mask and measures them, with the same answer as
    /// <c>Cv2.ConnectedComponentsWithStats</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="stats">Receives a CV_32S row for each label: left, top, width, height and area.</param>
    /// <param name="centroids">Receives a CV_64F row for each label: x and y.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <param name="ltype">The type of the labels: CV_32S, or CV_16U for up to 65,534 components.</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponentsWithStats(
        InputArray image, OutputArray labels, OutputArray stats, OutputArray centroids, PixelConnectivity connectivity,
        MatType ltype) =>
        ComponentLabeler.Shared.ConnectedComponentsWithStats(image, labels, stats, centroids, connectivity, ltype);

    /// <summary>
    /// Labels the connected components of a mask and measures them, with the same answer as
    /// <c>Cv2.ConnectedComponentsWithStatsWithAlgorithm</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="labels">Receives each pixel's label; 0 is the background.</param>
    /// <param name="stats">Receives a CV_32S row for each label: left, top, width, height and area.</param>
    /// <param name="centroids">Receives a CV_64F row for each label: x and y.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <param name="ltype">The type of the labels: CV_32S, or CV_16U for up to 65,534 components.</param>
    /// <param name="ccltype">The OpenCV algorithm whose label order to match. It changes nothing else.</param>
    /// <returns>The number of labels, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static int ConnectedComponentsWithStatsWithAlgorithm(
        InputArray image, OutputArray labels, OutputArray stats, OutputArray centroids, PixelConnectivity connectivity,
        MatType ltype,
            ConnectedComponentsAlgorithmsTypes ccltype) =>
        ComponentLabeler.Shared.ConnectedComponentsWithStats(
            image, labels, stats, centroids, connectivity, ltype, ccltype);

    /// <summary>
    /// Labels the connected components of a mask and measures them, with the same answer as
    /// <c>Cv2.ConnectedComponentsEx</c>.
    /// </summary>
    /// <param name="image">A CV_8UC1 or CV_8SC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="connectivity">Whether diagonal neighbours touch (8) or not (4).</param>
    /// <param name="ccltype">The OpenCV algorithm whose label order to match. It changes nothing else.</param>
    /// <returns>The labels and a blob for each, background included.</returns>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static ConnectedComponents ConnectedComponentsEx(
        InputArray image, PixelConnectivity connectivity = PixelConnectivity.Connectivity8,
            ConnectedComponentsAlgorithmsTypes ccltype = ConnectedComponentsAlgorithmsTypes.Default)
    {
        ArgumentNullException.ThrowIfNull(image);
        var sink = new ArraySink();
        ComponentLabeler.Shared.LabelInto(image, sink, withStats: true, connectivity, ccltype);
        return BlobsBuilder.Build(sink.Labels, sink.Tables);
    }
}
