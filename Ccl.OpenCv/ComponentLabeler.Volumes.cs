using Ccl.Core.Contract;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv;

public sealed partial class ComponentLabeler
{
    private static readonly VolumeOptions DefaultVolumeOptions = new();

    /// <summary>Labels a volume of up to 2,147,483,647 voxels, and selects and measures its components.</summary>
    /// <param name="volume">
    /// A Mat of size (depth, height, width), or a two-dimensional one for a single slice. It is a CV_8UC1 or CV_8SC1
    /// mask whose non-zero voxels are foreground, or see <see cref="VolumeOptions.Foreground"/> and
    /// <see cref="VolumeOptions.MultiValued"/>.
    /// </param>
    /// <param name="options">What to keep and compute; null gives 26-connected labels and stats.</param>
    /// <param name="reuse">A result to refill and return, or null for a new one.</param>
    /// <returns>The result, which the caller disposes.</returns>
    /// <exception cref="ArgumentException">
    /// The volume is of the wrong type or past the limit, or an option makes no sense.
    /// </exception>
    /// <exception cref="CclDeviceException">A device that was asked for by name failed.</exception>
    public VolumeResult Label3D(Mat volume, VolumeOptions? options = null, VolumeResult? reuse = null)
    {
        ArgumentNullException.ThrowIfNull(volume);
        OptionChecks.Check(options ??= DefaultVolumeOptions);
        using var holder = Holder.Rent();
        LabelRequest request = VolumeChecks.ForVolume(volume, options, holder);
        return (reuse ?? new VolumeResult()).Fill(engine, request, holder, spans: default);
    }

    /// <summary>
    /// Labels a volume that is given slice by slice, as by <c>Cv2.ImReadMulti</c>. The slices are not copied.
    /// </summary>
    /// <param name="slices">Two-dimensional Mats of one size and type, from front to back.</param>
    /// <param name="options">What to keep and compute; null gives 26-connected labels and stats.</param>
    /// <param name="reuse">A result to refill and return, or null for a new one.</param>
    /// <returns>The result, which the caller disposes.</returns>
    /// <exception cref="ArgumentException">
    /// The slices differ, are of the wrong type or are past the limit, or an option makes no sense.
    /// </exception>
    /// <exception cref="CclDeviceException">A device that was asked for by name failed.</exception>
    public VolumeResult Label3D(IReadOnlyList<Mat> slices, VolumeOptions? options = null, VolumeResult? reuse = null)
    {
        ArgumentNullException.ThrowIfNull(slices);
        OptionChecks.Check(options ??= DefaultVolumeOptions);
        using var holder = Holder.Rent();
        LabelRequest request = VolumeChecks.ForSlices(slices, options, holder);
        return (reuse ?? new VolumeResult()).Fill(engine, request, holder, spans: default);
    }

    /// <summary>
    /// Labels voxels in memory. This needs no native OpenCV as long as the result is read through
    /// <see cref="VolumeResult.Count"/> and <see cref="VolumeResult.Components"/>.
    /// </summary>
    /// <param name="voxels">Slice after slice and row after row, with no padding.</param>
    /// <param name="width">Voxels in a row.</param>
    /// <param name="height">Rows in a slice.</param>
    /// <param name="depth">The number of slices.</param>
    /// <param name="labels">Receives a label for each voxel, if the options ask for labels.</param>
    /// <param name="options">
    /// What to keep and compute; null gives 26-connected labels and stats of a mask of bytes.
    /// </param>
    /// <param name="reuse">A result to refill and return, or null for a new one.</param>
    /// <param name="mask">Receives a byte of the cleaned mask for each voxel, if the options ask for it.</param>
    /// <returns>The count, the device and the components.</returns>
    /// <exception cref="ArgumentException">
    /// A span is too short, the size is past the limit, or an option makes no sense.
    /// </exception>
    /// <exception cref="CclDeviceException">A device that was asked for by name failed.</exception>
    public VolumeResult Label3D(
        ReadOnlySpan<byte> voxels,
        int width,
        int height,
        int depth,
        Span<int> labels,
        VolumeOptions? options = null,
        VolumeResult? reuse = null,
        Span<byte> mask = default) =>
        LabelSpan(voxels, PixelFormat.Byte, width, height, depth, labels, options, reuse, mask);

    /// <inheritdoc cref="Label3D(
    ///     ReadOnlySpan{byte}, int, int, int, Span{int}, VolumeOptions, VolumeResult, Span{byte})"/>
    public VolumeResult Label3D(
        ReadOnlySpan<ushort> voxels,
        int width,
        int height,
        int depth,
        Span<int> labels,
        VolumeOptions options,
        VolumeResult? reuse = null,
        Span<byte> mask = default) =>
        LabelSpan(voxels, PixelFormat.UInt16, width, height, depth, labels, options, reuse, mask);

    /// <inheritdoc cref="Label3D(
    ///     ReadOnlySpan{byte}, int, int, int, Span{int}, VolumeOptions, VolumeResult, Span{byte})"/>
    public VolumeResult Label3D(
        ReadOnlySpan<short> voxels,
        int width,
        int height,
        int depth,
        Span<int> labels,
        VolumeOptions options,
        VolumeResult? reuse = null,
        Span<byte> mask = default) =>
        LabelSpan(voxels, PixelFormat.Int16, width, height, depth, labels, options, reuse, mask);

    /// <inheritdoc cref="Label3D(
    ///     ReadOnlySpan{byte}, int, int, int, Span{int}, VolumeOptions, VolumeResult, Span{byte})"/>
    public VolumeResult Label3D(
        ReadOnlySpan<int> voxels,
        int width,
        int height,
        int depth,
        Span<int> labels,
        VolumeOptions options,
        VolumeResult? reuse = null,
        Span<byte> mask = default) =>
        LabelSpan(voxels, PixelFormat.Int32, width, height, depth, labels, options, reuse, mask);

    private unsafe VolumeResult LabelSpan<T>(
        ReadOnlySpan<T> voxels,
        int type,
        int width,
        int height,
        int depth,
        Span<int> labels,
        VolumeOptions? options,
        VolumeResult? reuse,
        Span<byte> mask)
        where T : unmanaged
    {
        OptionChecks.Check(options ??= DefaultVolumeOptions);
        VolumeChecks.CheckSpans(voxels.Length, width, height, depth, labels, mask, options.Outputs);
        fixed (T* first = voxels)
        fixed (int* labelVoxels = labels)
        fixed (byte* maskVoxels = mask)
        {
            var slice = new Plane(first, (nint)width * sizeof(T), sizeof(T));
            var stack = new SliceStack { Height = height, Depth = depth, Step = slice.Stride * height };
            var spans = new LabelTargets
            {
                Labels = new Plane(labelVoxels, (nint)width * sizeof(int), sizeof(int)),
                Mask = new Plane(maskVoxels, width, sizeof(byte)),
            };
            using var holder = Holder.Rent();
            LabelRequest request = VolumeChecks.Request(
                slice, width, stack, new PixelFormat(type, Channels: 1), options, holder, nameof(voxels));
            return (reuse ?? new VolumeResult()).Fill(engine, request, holder, spans);
        }
    }
}
