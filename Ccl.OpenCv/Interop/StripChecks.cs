using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Checks strips and their options, before anything is changed.</summary>
internal static class StripChecks
{
    public static void Check(StripOptions options)
    {
        string? fault = options switch
        {
            _ when !OptionChecks.IsKnown(options.Connectivity) =>
                $"Connectivity is {(int)options.Connectivity}, but must be Connectivity4 or Connectivity8.",
            { MinArea: < 0 } => $"MinArea is {options.MinArea}, but an area cannot be negative.",
            { MaxArea: < 0 } => $"MaxArea is {options.MaxArea}, but an area cannot be negative.",
            _ when options.MinArea > options.MaxArea =>
                $"MinArea ({options.MinArea}) is above MaxArea ({options.MaxArea}), so nothing could be kept.",
            { Foreground.HasMorphology: true } =>
                $"Foreground is {options.Foreground}, but morphology needs rows that have not come yet. Use only a threshold or a range.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException($"{nameof(StripOptions)}.{fault}", nameof(options));
        }
    }

    public static PixelFormat Check(Mat strip, int width, StripOptions options)
    {
        ObjectDisposedException.ThrowIf(strip.IsDisposed, strip);
        MatType type = strip.Type();
        var format = new PixelFormat(type.Depth, type.Channels);

        // OpenCV gives a range of no rows no columns either.
        string? fault = strip.Dims > 2 ? $"The strip has {strip.Dims} dimensions, but must have two."
            : strip.Rows == 0 && strip.Cols == 0 ? null
            : strip.Cols != width ? $"The strip is {strip.Cols} pixels wide, but this labeler takes {width}."
            : WhyNot(format, options);
        return fault is null ? format : throw new ArgumentException(fault, nameof(strip));
    }

    public static PixelFormat Check(ReadOnlySpan<byte> strip, int width, int height, int stride, StripOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(height);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, width);
        var format = new PixelFormat(PixelFormat.Byte, 1);
        long length = height == 0 ? 0 : ((height - 1L) * stride) + width;
        string? fault = strip.Length < length
            ? $"The strip span has {strip.Length} bytes, but {width}x{height} with a stride of {stride} takes {length}."
            : WhyNot(format, options);
        return fault is null ? format : throw new ArgumentException(fault, nameof(strip));
    }

    private static string? WhyNot(PixelFormat format, StripOptions options) =>
        options.Foreground is { } rule ? rule.WhyNot(format)
        : format is { Channels: 1, Depth: MatType.CV_8U or MatType.CV_8S } ? null
        : $"The strip is {format}, but a mask must be CV_8UC1 or CV_8SC1. "
            + "For other types, set StripOptions.Foreground to a threshold or a range.";
}
