using Ccl.Core.Contract;
using Ccl.Core.Runs;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Checks a volume and its options, and carries them into a request. Only the methods that take Mats call native OpenCV.</summary>
internal static unsafe class VolumeChecks
{
    private const LabelOutputs AllOutputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask;

    /// <summary>The checks that need no volume.</summary>
    public static void Check(VolumeOptions options)
    {
        string? fault = options switch
        {
            { Connectivity: not (VoxelConnectivity.Connectivity6 or VoxelConnectivity.Connectivity18 or VoxelConnectivity.Connectivity26) } =>
                $"Connectivity is {(int)options.Connectivity}, but must be 6, 18 or 26.",
            _ when (options.Outputs & ~AllOutputs) != 0 => $"Outputs is {options.Outputs}, but a volume has only Labels, Stats and Mask.",
            { MinVolume: < 0 } => $"MinVolume is {options.MinVolume}, but a volume cannot be negative.",
            { MaxVolume: < 0 } => $"MaxVolume is {options.MaxVolume}, but a volume cannot be negative.",
            _ when options.MinVolume > options.MaxVolume =>
                $"MinVolume ({options.MinVolume}) is above MaxVolume ({options.MaxVolume}), so nothing could be kept.",
            { KeepLargest: < 1 } => $"KeepLargest is {options.KeepLargest}, but must be at least 1, or null to keep all.",
            { MultiValued: false, Background: not 0 } =>
                "Background is not 0, which needs MultiValued. To label a mask's zero voxels, set Foreground to PixelRule.AtMost(0).",
            { MultiValued: true, Foreground: not null } => "Foreground makes a mask, so it cannot be used with MultiValued.",
            { Foreground.HasMorphology: true } =>
                $"Foreground is {options.Foreground}, but its morphology is two-dimensional. "
                    + "For a volume, use only a threshold or a range.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException($"{nameof(VolumeOptions)}.{fault}", nameof(options));
        }
    }

    public static LabelRequest ForVolume(Mat volume, VolumeOptions options)
    {
        int dimensions = volume.Dims;
        if (dimensions > 3)
        {
            throw new ArgumentException(
                $"The volume has {dimensions} dimensions, but must have three: depth, height and width.", nameof(volume));
        }

        MatType type = volume.Type();
        if (dimensions < 3)
        {
            var single = new SliceStack { Height = volume.Rows, Depth = 1 };
            return Request(MatPlanes.View(volume), volume.Cols, single, type, options, nameof(volume));
        }

        var stack = new SliceStack { Height = volume.Size(1), Depth = volume.Size(0), Step = (nint)volume.Step(0) };
        return Request(
            new Plane(volume.DataPointer, (nint)volume.Step(1), volume.ElemSize()), volume.Size(2), stack, type, options, nameof(volume));
    }

    /// <summary>Fills <paramref name="headers"/>, which the caller disposes, and <paramref name="planes"/>.</summary>
    public static LabelRequest ForSlices(IReadOnlyList<Mat> slices, Mat?[] headers, Plane* planes, VolumeOptions options)
    {
        if (headers.Length == 0)
        {
            throw new ArgumentException("There are no slices. Cv2.ImReadMulti gives none for a file that it cannot read.", nameof(slices));
        }

        for (int z = 0; z < headers.Length; z++)
        {
            Mat slice = headers[z] = slices[z] switch
            {
                null => throw new ArgumentNullException(nameof(slices), $"Slice {z} is null."),
                { IsDisposed: true } => throw new ObjectDisposedException(nameof(slices), $"Slice {z} has been disposed."),
                { } given => MatChecks.Open(given),
            };
            Mat first = headers[0]!;
            string? fault = slice.Dims > 2 ? $"has {slice.Dims} dimensions, but must have two."
                : slice.Size() != first.Size()
                    ? $"is {slice.Cols}x{slice.Rows}, but slice 0 is {first.Cols}x{first.Rows}. All must have one size."
                : slice.Type() != first.Type() ? $"is {slice.Type()}, but slice 0 is {first.Type()}. All must have one type."
                : null;
            planes[z] = fault is null ? MatPlanes.View(slice) : throw new ArgumentException($"Slice {z} {fault}", nameof(slices));
        }

        var stack = new SliceStack { Height = headers[0]!.Rows, Depth = headers.Length, Scattered = planes };
        return Request(planes[0], headers[0]!.Cols, stack, headers[0]!.Type(), options, nameof(slices));
    }

    /// <summary>Makes sure that spans hold all that the stated size implies.</summary>
    public static void CheckSpans(int length, int width, int height, int depth, Span<int> labels, Span<byte> mask, LabelOutputs outputs)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(width);
        ArgumentOutOfRangeException.ThrowIfNegative(height);
        ArgumentOutOfRangeException.ThrowIfNegative(depth);
        int count = CountVoxels(width, height, depth, nameof(depth));
        if (length < count)
        {
            throw ShortSpan($"The voxels span has {length} elements, but {width}x{height}x{depth} takes {count}.", "voxels");
        }

        SpanChecks.CheckOutputs(labels, mask, count, outputs, nameof(VolumeOptions));
    }

    public static LabelRequest Request(Plane first, int width, in SliceStack stack, MatType type, VolumeOptions options, string parameter)
    {
        int count = CountVoxels(width, stack.Height, stack.Depth, parameter);
        var format = new PixelFormat(type.Depth, type.Channels);
        if (WhyNot(format, options) is { } reason)
        {
            throw new ArgumentException(reason, parameter);
        }

        int valueBits = first.ElementSize * 8;
        if (options.MultiValued && count != 0 && valueBits < 32 && (uint)(options.Background ?? 0) >> valueBits != 0)
        {
            throw new ArgumentException(
                $"VolumeOptions.Background is {options.Background}, which a voxel of {valueBits} bits cannot hold. "
                + "For no background, set it to null.",
                nameof(options));
        }

        return new LabelRequest
        {
            Image = first,
            Width = width,
            Height = count == 0 ? 0 : count / width,
            Stack = stack with { Connectivity = options.Connectivity },
            Adjacency = options.Connectivity == VoxelConnectivity.Connectivity6 ? Adjacency.Four : Adjacency.Eight,
            MaxThreads = OpenCvThreads.LimitIfLoaded,
            Rule = options.Foreground,
            Format = format,
            LabelSize = (options.Outputs & LabelOutputs.Labels) != 0 ? sizeof(int) : 0,
            WantsStats = (options.Outputs & LabelOutputs.Stats) != 0,
            WantsMask = (options.Outputs & LabelOutputs.Mask) != 0,
            MultiValued = options.MultiValued,
            Background = options.Background,
            Selection = SelectionOf(options),
        };
    }

    private static Selection? SelectionOf(VolumeOptions options)
    {
        if (options is { MinVolume: <= 1, MaxVolume: >= int.MaxValue, ExcludeBorder: false, KeepLargest: null })
        {
            return null;
        }

        // No component is larger than the largest volume, so a higher minimum keeps nothing.
        (int min, int max) = options.MinVolume > int.MaxValue
            ? (1, 0)
            : ((int)options.MinVolume, (int)Math.Min(options.MaxVolume, int.MaxValue));
        return new Selection(min, max, options.ExcludeBorder) { KeepLargest = options.KeepLargest };
    }

    private static string? WhyNot(PixelFormat format, VolumeOptions options) => (options, format) switch
    {
        ({ Foreground: { } rule }, _) => rule.WhyNot(format),
        (_, { Channels: not 1 }) =>
            $"The volume is {format}, with {format.Channels} channels, but must have one. "
            + "Read it as grey, or set VolumeOptions.Foreground to a range.",
        ({ MultiValued: true }, { Depth: not (MatType.CV_8U or MatType.CV_16U or MatType.CV_32S) }) =>
            $"The volume is {format}, but a MultiValued one must be CV_8U, CV_16U or CV_32S. Use ConvertTo first.",
        ({ MultiValued: false }, { Depth: not (MatType.CV_8U or MatType.CV_8S) }) =>
            $"The volume is {format}, but a mask must be CV_8U or CV_8S. "
            + "Set VolumeOptions.Foreground to a threshold, or MultiValued to join equal values.",
        _ => null,
    };

    private static int CountVoxels(int width, int height, int depth, string parameter)
    {
        Int128 count = (Int128)((long)width * height) * depth;
        return count <= int.MaxValue
            ? (int)count
            : throw new ArgumentOutOfRangeException(
                parameter,
                    $"The volume is {width}x{height}x{depth}, which is {count} voxels; the limit is {int.MaxValue}. Label it in parts.");
    }

    private static ArgumentException ShortSpan(string message, string parameter) => new(message, parameter);
}
