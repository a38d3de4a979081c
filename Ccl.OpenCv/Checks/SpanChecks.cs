using System.Runtime.InteropServices;

namespace Ccl.OpenCv.Checks;

/// <summary>Makes sure that spans hold all that their stated size implies, before any pointer is taken.</summary>
internal static class SpanChecks
{
    public static void Check(
        ReadOnlySpan<byte> image, int width, int height, int stride, Span<int> labels, Span<byte> mask,
        LabelOutputs outputs)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(width);
        ArgumentOutOfRangeException.ThrowIfNegative(height);
        if (Requests.WhyTooLarge(width, height) is { } reason)
        {
            throw new ArgumentOutOfRangeException(nameof(height), reason);
        }

        CheckRows(image.Length, width, height, stride, nameof(image));
        CheckOutputs(labels, mask, width * height, outputs, nameof(LabelOptions));
    }

    public static void CheckRows(int length, int width, int height, int stride, string name)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(height);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, width);
        long needed = width == 0 || height == 0 ? 0 : ((height - 1L) * stride) + width;
        if (length < needed)
        {
            throw new ArgumentException(
                $"The {name} span has {length} bytes, but {width}x{height} with a stride of {stride} takes {needed}.",
                name);
        }
    }

    public static void CheckOutputs(Span<int> labels, Span<byte> mask, int pixels, LabelOutputs outputs, string options)
    {
        CheckOutput(labels.Length, pixels, outputs, LabelOutputs.Labels, nameof(labels), options);
        CheckOutput(mask.Length, pixels, outputs, LabelOutputs.Mask, nameof(mask), options);
        if (!labels.IsEmpty && !mask.IsEmpty && pixels <= int.MaxValue / sizeof(int)
            && MemoryMarshal.AsBytes(labels[..pixels]).Overlaps(mask[..pixels]))
        {
            throw new ArgumentException("The labels and the mask share memory.", nameof(mask));
        }
    }

    private static void CheckOutput(
        int length, int pixels, LabelOutputs outputs, LabelOutputs output, string name, string options)
    {
        if ((outputs & output) != 0 && length < pixels)
        {
            throw new ArgumentException(
                $"The {name} span has {length} elements, but the image has {pixels} pixels. "
                    + $"Pass a longer one, or leave {output} out of {options}.Outputs.", name);
        }

        if ((outputs & output) == 0 && length != 0)
        {
            throw new ArgumentException(
                $"The {name} span would not be written. Add {output} to {options}.Outputs, or pass an empty span.",
                name);
        }
    }
}
