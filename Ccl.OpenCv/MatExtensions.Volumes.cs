using OpenCvSharp;

namespace Ccl.OpenCv;

public static partial class MatExtensions
{
    /// <inheritdoc cref="ComponentLabeler.Label3D(Mat, VolumeOptions, VolumeResult)"/>
    public static VolumeResult GpuConnectedComponents3D(
        this Mat volume, VolumeOptions? options = null, VolumeResult? reuse = null) =>
        ComponentLabeler.Shared.Label3D(volume, options, reuse);

    /// <inheritdoc cref="ComponentLabeler.Label3D(IReadOnlyList{Mat}, VolumeOptions, VolumeResult)"/>
    public static VolumeResult GpuConnectedComponents3D(
        this IReadOnlyList<Mat> slices, VolumeOptions? options = null, VolumeResult? reuse = null) =>
        ComponentLabeler.Shared.Label3D(slices, options, reuse);
}
