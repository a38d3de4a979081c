using System.Reflection;
using System.Runtime.InteropServices;
using OpenCvSharp;
using OpenCvSharp.Internal;

namespace Ccl.OpenCv.Mats;

// All that holds only for OpenCvSharp4. Ccl.OpenCv5 compiles OpenCvSharp5.cs in its place.

/// <summary>Looks inside OpenCvSharp's wrappers of arguments, and refuses those that would crash OpenCV.</summary>
internal static class ArrayProxies
{
    private static FieldInfo? source;

    /// <summary>Holds a Mat, or what a UMat or an expression comes to.</summary>
    public static MatView Hold(this Holder holder, InputArray image)
    {
        image.ThrowIfDisposed();
        source ??= typeof(InputArray).GetField("obj", BindingFlags.Instance | BindingFlags.NonPublic);
        if (source?.GetValue(image) is Mat mat)
        {
            return holder.Hold(mat, nameof(image));
        }

        if (Internals.PointerOf(image) == 0)
        {
            throw new ArgumentNullException(nameof(image), "The image is a null Mat.");
        }

        // GetMat would dereference the null pointer that a disposed UMat leaves.
        if (image.GetObj() == IntPtr.Zero)
        {
            throw new ObjectDisposedException(nameof(image), "The image has been disposed.");
        }

        holder.KeepAlive(image);
        return holder.Hold(holder.Own(image.GetMat()), nameof(image));
    }

    public static Output CheckOutput(OutputArray output, string name)
    {
        ArgumentNullException.ThrowIfNull(output, name);
        output.ThrowIfDisposed();
        output.ThrowIfNotReady();
        Mat? mat = output.GetMat();
        return (output.IsUMat() ? WrapsNothing(output) : mat is { IsDisposed: true })
            ? throw Output.Disposed(name)
            : new Output(mat, output);
    }

    public static void CopyTo(Mat answer, object wrapper) => answer.CopyTo((OutputArray)wrapper);

    /// <summary>Lets a wrapper of a list take its answer. CopyTo has already done so for a UMat's.</summary>
    public static void Finish(object? wrapper)
    {
        if (wrapper is OutputArray { IsDisposed: false } output)
        {
            output.Fix();
        }
    }

    // OutputArray does not expose its UMat, but natively it is an InputArray too.
    private static bool WrapsNothing(OutputArray output)
    {
        nint pointer = Internals.PointerOf(output);
        NativeMethods.HandleException(NativeMethods.core_InputArray_getObj(pointer, out nint wrapped));
        return wrapped == 0;
    }
}

[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe partial struct MatHeader
{
    private readonly int flags, dims, rows, cols;
    private readonly byte* data, dataStart, dataEnd, dataLimit;
    private readonly nint allocator;
    private readonly Block* owner;
    private readonly int* sizes;
    private readonly nint* steps;
    private readonly nint firstStep;

    private static int* SizesOf(MatHeader* header) => header->sizes;

    private static nint* StepsOf(MatHeader* header) => header->steps;

    /// <summary>With two dimensions, both lie in the header itself.</summary>
    private static bool CanReadShape(MatHeader* flat) => flat->sizes == &flat->rows && flat->steps == &flat->firstStep;
}
