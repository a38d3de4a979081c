using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Checks;

/// <summary>Checks a volume, and makes its request. Only the methods that take Mats call native OpenCV.</summary>
internal static unsafe class VolumeChecks
{
    public static LabelRequest ForVolume(Mat volume, VolumeOptions options, Holder holder)
    {
        MatView view = holder.Hold(volume, nameof(volume));
        if (view.Dims > 3)
        {
            throw new ArgumentException(
                $"The volume has {view.Dims} dimensions, but must have three: depth, height and width.",
                nameof(volume));
        }

        var stack = new SliceStack { Height = view.Rows, Depth = view.Slices, Step = view.SliceStep };
        return Request(view.Pixels, view.Cols, stack, view.Format, options, holder, nameof(volume));
    }

    public static LabelRequest ForSlices(IReadOnlyList<Mat> slices, VolumeOptions options, Holder holder)
    {
        int depth = slices.Count;
        if (depth == 0)
        {
            throw new ArgumentException(
                "There are no slices. Cv2.ImReadMulti gives none for a file that it cannot read.", nameof(slices));
        }

        var planes = (Plane*)holder.Pin(new byte[(long)depth * sizeof(Plane)]);
        MatView first = default;
        for (int z = 0; z < depth; z++)
        {
            MatView slice = slices[z] switch
            {
                null => throw new ArgumentNullException(nameof(slices), $"Slice {z} is null."),
                { IsDisposed: true } =>
                    throw new ObjectDisposedException(nameof(slices), $"Slice {z} has been disposed."),
                { } given => holder.Hold(given, "slice"),
            };
            first = z == 0 ? slice : first;
            string? fault = slice.Dims > 2 ? $"has {slice.Dims} dimensions, but must have two."
                : slice.Cols != first.Cols || slice.Rows != first.Rows
                    ? $"is {slice.Cols}x{slice.Rows}, but slice 0 is {first.Cols}x{first.Rows}. All must have one size."
                : slice.Type != first.Type ? $"is {slice.Type}, but slice 0 is {first.Type}. All must have one type."
                : null;
            planes[z] = fault is null
                ? slice.Pixels
                : throw new ArgumentException($"Slice {z} {fault}", nameof(slices));
        }

        var stack = new SliceStack { Height = first.Rows, Depth = depth, Scattered = planes };
        return Request(first.Pixels, first.Cols, stack, first.Format, options, holder, nameof(slices));
    }

    /// <summary>Makes sure that spans hold all that the stated size implies.</summary>
    public static void CheckSpans(
        int length, int width, int height, int depth, Span<int> labels, Span<byte> mask, LabelOutputs outputs)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(width);
        ArgumentOutOfRangeException.ThrowIfNegative(height);
        ArgumentOutOfRangeException.ThrowIfNegative(depth);
        int count = CountVoxels(width, height, depth, nameof(depth));
        if (length < count)
        {
            throw Refusal(
                $"The voxels span has {length} elements, but {width}x{height}x{depth} takes {count}.", "voxels");
        }

        SpanChecks.CheckOutputs(labels, mask, count, outputs, nameof(VolumeOptions));
    }

    public static LabelRequest Request(
        Plane first, int width, in SliceStack stack, PixelFormat format, VolumeOptions options, Holder holder,
        string parameter)
    {
        int count = CountVoxels(width, stack.Height, stack.Depth, parameter);
        if (options.Foreground is null && WhyNot(format, options.MultiValued) is { } reason)
        {
            throw Refusal(reason, parameter);
        }

        var request = new LabelRequest
        {
            Image = first,
            Width = width,
            Height = count == 0 ? 0 : count / width,
            Stack = stack with { Connectivity = (Core.Contract.VoxelConnectivity)options.Connectivity },
            Adjacency = options.Connectivity == VoxelConnectivity.Connectivity6 ? Adjacency.Four : Adjacency.Eight,
            MaxThreads = OpenCvThreads.LimitIfLoaded,
            Format = format,
        };
        Requests.Apply(options, ref request, holder, parameter);
        return request;
    }

    private static string? WhyNot(PixelFormat format, bool multiValued) => format switch
    {
        { Channels: not 1 } => $"The volume is {format}, with {format.Channels} channels, but must have one. "
            + "Read it as grey, or set VolumeOptions.Foreground to a range.",
        { Depth: not (PixelFormat.Byte or PixelFormat.UInt16 or PixelFormat.Int32) } when multiValued =>
            $"The volume is {format}, but a MultiValued one must be CV_8U, CV_16U or CV_32S. Use ConvertTo first.",
        { Depth: not (PixelFormat.Byte or PixelFormat.SByte) } when !multiValued =>
            $"The volume is {format}, but a mask must be CV_8U or CV_8S. "
            + "Set VolumeOptions.Foreground to a threshold, or MultiValued to join equal values.",
        _ => null,
    };

    private static int CountVoxels(int width, int height, int depth, string parameter)
    {
        decimal count = (decimal)((long)width * height) * depth;
        return count <= int.MaxValue ? (int)count : throw new ArgumentOutOfRangeException(
            parameter,
            $"The volume is {width}x{height}x{depth}, which is {count} voxels; the limit is {int.MaxValue}. "
            + "Label it in parts.");
    }

    private static ArgumentException Refusal(string message, string parameter) => new(message, parameter);
}
