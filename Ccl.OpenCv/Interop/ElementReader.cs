using Ccl.Core.Masks.Morphology;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Checks a structuring element and copies it out of its Mat.</summary>
internal static class ElementReader
{
    private const string Cure = "Make one with Cv2.GetStructuringElement, such as (MorphShapes.Rect, new Size(3, 3)).";

    public static Element Read(Mat element)
    {
        if (element is null)
        {
            throw new ArgumentNullException(nameof(element), $"The structuring element is null. {Cure}");
        }

        if (element.IsDisposed)
        {
            throw new ObjectDisposedException(nameof(element), "The structuring element has been disposed. Make the rule first.");
        }

        string? fault = element.Empty() ? "is empty"
            : element.Dims != 2 ? $"has {element.Dims} dimensions, but must have two"
            : element.Channels() != 1 ? $"is {element.Type()}, but must have one channel"
            : null;
        if (fault is not null)
        {
            throw new ArgumentException($"The structuring element {fault}. {Cure}", nameof(element));
        }

        Element copy = element.Type() == MatType.CV_8UC1 ? Copy(element) : CopyNonZero(element);
        return copy.Blocks.IsEmpty
            ? throw new ArgumentException($"The structuring element is empty: all its pixels are 0. {Cure}", nameof(element))
            : copy;
    }

    private static Element CopyNonZero(Mat element)
    {
        using Mat values = new(), mask = new();
        element.ConvertTo(values, MatType.CV_64F);
        using var zeros = new Mat(element.Size(), MatType.CV_64FC1, Scalar.All(0));
        Cv2.Compare(values, zeros, mask, CmpTypes.NE);
        return Copy(mask);
    }

    private static Element Copy(Mat bytes)
    {
        var copy = new Element(MatPlanes.View(bytes), bytes.Cols, bytes.Rows);
        GC.KeepAlive(bytes);
        return copy;
    }
}
