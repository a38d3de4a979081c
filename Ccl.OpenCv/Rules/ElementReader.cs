using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Rules;

/// <summary>Checks a structuring element and copies it out of its Mat.</summary>
internal static class ElementReader
{
    private const string Cure =
        "Make one with Cv2.GetStructuringElement, such as (MorphShapes.Rect, new Size(3, 3)).";

    public static unsafe StructuringElement Read(Mat element)
    {
        if (element is null)
        {
            throw new ArgumentNullException(nameof(element), $"The structuring element is null. {Cure}");
        }

        if (element.IsDisposed)
        {
            throw new ObjectDisposedException(
                nameof(element), "The structuring element has been disposed. Make the rule first.");
        }

        string? fault = element.Empty() ? "is empty"
            : element.Dims > 3 ? $"has {element.Dims} dimensions, but must have two, or three for a volume"
            : element.Channels() != 1 ? $"is {element.Type()}, but must have one channel"
            : null;
        if (fault is not null)
        {
            throw new ArgumentException($"The structuring element {fault}. {Cure}", nameof(element));
        }

        // The copy has no padding, and no other thread can reach it. A double holds any value that is not 0.
        using var copy = new Mat();
        bool isBytes = element.Depth() == MatType.CV_8U;
        element.ConvertTo(copy, isBytes ? MatType.CV_8UC1 : MatType.CV_64FC1);
        using var holder = Holder.Rent();
        byte* values = holder.Hold(copy, nameof(element)).Pixels.Row(0);
        int[] sides = [.. Enumerable.Range(0, copy.Dims).Select(copy.Size)];
        var read = new StructuringElement(sides, i => isBytes ? values[i] != 0 : ((double*)values)[i] != 0);
        return read.Blocks.Length > 0
            ? read
            : throw new ArgumentException(
                $"The structuring element is empty: all its pixels are 0. {Cure}", nameof(element));
    }
}
