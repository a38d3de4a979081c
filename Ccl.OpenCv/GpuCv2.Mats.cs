using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv;

// The compiler prefers these when every argument is a Mat. They spare a small image the wrappers, each of which is a
// native object with a finalizer.
public static partial class GpuCv2
{
    /// <inheritdoc cref="ConnectedComponents(InputArray, OutputArray, PixelConnectivity)"/>
    public static int ConnectedComponents(
        Mat image, Mat labels, PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        ConnectedComponents(image, labels, connectivity, MatType.CV_32SC1);

    /// <inheritdoc cref="ConnectedComponents(InputArray, OutputArray, PixelConnectivity, MatType)"/>
    public static int ConnectedComponents(Mat image, Mat labels, PixelConnectivity connectivity, MatType ltype) =>
        ComponentLabeler.Shared.LabelMats(
            image, new OutputArraySink(Output.Of(labels, nameof(labels)), default, default), connectivity, ltype);

    /// <inheritdoc
    ///     cref="ConnectedComponentsWithStats(InputArray, OutputArray, OutputArray, OutputArray, PixelConnectivity)"/>
    public static int ConnectedComponentsWithStats(
        Mat image, Mat labels, Mat stats, Mat centroids,
        PixelConnectivity connectivity = PixelConnectivity.Connectivity8) =>
        ConnectedComponentsWithStats(image, labels, stats, centroids, connectivity, MatType.CV_32SC1);

    /// <inheritdoc cref="ConnectedComponentsWithStats(
    ///     InputArray, OutputArray, OutputArray, OutputArray, PixelConnectivity, MatType)"/>
    public static int ConnectedComponentsWithStats(
        Mat image, Mat labels, Mat stats, Mat centroids, PixelConnectivity connectivity, MatType ltype)
    {
        var outputs = new OutputArraySink(
            Output.Of(labels, nameof(labels)),
            Output.Of(stats, nameof(stats)),
            Output.Of(centroids, nameof(centroids)));
        return ComponentLabeler.Shared.LabelMats(image, outputs, connectivity, ltype);
    }
}
