using OpenCvSharp;

namespace Ccl.OpenCv;

public static partial class MatExtensions
{
    /// <inheritdoc cref="GpuCv2.FindContours(
    ///     InputArray, out Point[][], out HierarchyIndex[], RetrievalModes, ContourApproximationModes, Point?)"/>
    public static void GpuFindContours(
        this Mat image,
        out Point[][] contours,
        out HierarchyIndex[] hierarchy,
        RetrievalModes mode,
        ContourApproximationModes method,
        Point? offset = null) =>
        GpuCv2.FindContours(image, out contours, out hierarchy, mode, method, offset);

    /// <inheritdoc cref="GpuCv2.FindContours(
    ///     InputArray, out Mat[], OutputArray, RetrievalModes, ContourApproximationModes, Point?)"/>
    public static void GpuFindContours(
        this Mat image,
        out Mat[] contours,
        OutputArray hierarchy,
        RetrievalModes mode,
        ContourApproximationModes method,
        Point? offset = null) =>
        GpuCv2.FindContours(image, out contours, hierarchy, mode, method, offset);

    /// <inheritdoc cref="GpuCv2.FindContoursAsArray"/>
    public static Point[][] GpuFindContoursAsArray(
        this Mat image, RetrievalModes mode, ContourApproximationModes method, Point? offset = null) =>
        GpuCv2.FindContoursAsArray(image, mode, method, offset);

    /// <inheritdoc cref="GpuCv2.FindContoursAsMat"/>
    public static Mat<Point>[] GpuFindContoursAsMat(
        this Mat image, RetrievalModes mode, ContourApproximationModes method, Point? offset = null) =>
        GpuCv2.FindContoursAsMat(image, mode, method, offset);
}
