using System.Reflection;
using OpenCvSharp;
using OpenCvSharp.Internal;

namespace Ccl.OpenCv.Mats;

/// <summary>Looks inside OpenCvSharp's wrappers of arguments, and refuses those that would crash OpenCV.</summary>
internal static class ArrayProxies
{
    private static FieldInfo? source;

    /// <summary>The native object in an input.</summary>
    public static nint Unwrap(InputArray image)
    {
        image.ThrowIfDisposed();
        if (image.CvPtr == 0)
        {
            throw new ArgumentNullException(nameof(image), "The image is a null Mat.");
        }

        // GetMat would dereference the null pointer that a disposed Mat leaves.
        nint wrapped = image.GetObj();
        return wrapped != 0 ? wrapped : throw new ObjectDisposedException(nameof(image), "The image has been disposed.");
    }

    /// <summary>The caller's own Mat, or null if this OpenCvSharp keeps it elsewhere.</summary>
    public static Mat? MatIn(InputArray image) =>
        (source ??= typeof(InputArray).GetField("obj", BindingFlags.Instance | BindingFlags.NonPublic))
            ?.GetValue(image) as Mat;

    public static void CheckOutput(OutputArray output, string name)
    {
        ArgumentNullException.ThrowIfNull(output, name);
        output.ThrowIfDisposed();
        output.ThrowIfNotReady();
        if (output.IsUMat() ? WrapsNothing(output) : output.GetMat() is { IsDisposed: true })
        {
            throw new ObjectDisposedException(name, $"The Mat passed as '{name}' has been disposed.");
        }
    }

    // OutputArray does not expose its UMat, but natively it is an InputArray too.
    private static bool WrapsNothing(OutputArray output)
    {
        NativeMethods.HandleException(NativeMethods.core_InputArray_getObj(output.CvPtr, out nint wrapped));
        return wrapped == 0;
    }
}
