using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Rules;

/// <summary>A structuring element's pixels, row after row: 1 for those that count, and 0 for the others.</summary>
internal sealed record ElementPixels(byte[] Pixels, int Width, int Height)
{
    public bool IsAnchorAlone => Pixels[(Height / 2 * Width) + (Width / 2)] != 0 && Pixels.Count(pixel => pixel != 0) == 1;
}

/// <summary>Checks a structuring element and copies it out of its Mat.</summary>
internal static unsafe class ElementReader
{
    private const string Cure = "Make one with Cv2.GetStructuringElement, such as (MorphShapes.Rect, new Size(3, 3)).";

    public static ElementPixels Read(Mat element)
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
            : element.Dims != 2 ? $"has {element.Dims} dimensions, but must have two"
            : element.Channels() != 1 ? $"is {element.Type()}, but must have one channel"
            : null;
        ElementPixels copy = fault is null
            ? Copy(element)
            : throw new ArgumentException($"The structuring element {fault}. {Cure}", nameof(element));
        return Array.IndexOf(copy.Pixels, (byte)1) < 0
            ? throw new ArgumentException($"The structuring element is empty: all its pixels are 0. {Cure}", nameof(element))
            : copy;
    }

    private static ElementPixels Copy(Mat element)
    {
        using var holder = Holder.Rent();
        Mat values = holder.Own(new Mat());
        element.ConvertTo(values, MatType.CV_64F);
        MatView view = holder.Hold(values, nameof(element));
        byte[] pixels = new byte[checked(view.Rows * view.Cols)];
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (byte)(((double*)view.Pixels.Row(0))[i] != 0 ? 1 : 0);
        }

        return new ElementPixels(pixels, view.Cols, view.Rows);
    }
}
