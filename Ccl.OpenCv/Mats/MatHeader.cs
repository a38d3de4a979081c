using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using OpenCvSharp;
using OpenCvSharp.Internal;

namespace Ccl.OpenCv.Mats;

/// <summary>
/// The start of a native <c>cv::Mat</c>, whose fields are in each family's file. Asking for each through a native call
/// would slow a small image.
/// </summary>
internal readonly unsafe partial struct MatHeader
{
    private const int TypeMask = 0xFFF, Continuous = 1 << 14, Submatrix = 1 << 15;

    private static bool? isReadable;

    /// <summary>Whether the OpenCV that is loaded lays its headers out as expected. Tests set it.</summary>
    public static bool IsReadable
    {
        get => isReadable ??= CheckLayout(offset: 0);
        set => isReadable = value;
    }

    /// <summary>A second header on the same pixels, which keeps them until it goes to <see cref="Delete"/>.</summary>
    public static nint Copy(nint mat)
    {
        NativeMethods.HandleException(NativeMethods.core_Mat_new12(mat, out nint copy));
        return copy;
    }

    public static void Delete(nint copy) => NativeMethods.core_Mat_delete(copy);

    /// <summary>Reads a header that no other thread can reach.</summary>
    public static MatView Read(nint copy)
    {
        var header = (MatHeader*)copy;
        int dims = header->dims;
        int* sizes = SizesOf(header);
        nint* steps = StepsOf(header);
        bool isVolume = dims == 3;

        // OpenCV 5 also has Mats of one dimension, which are a row, and of none, which are a pixel.
        int elementSize = dims > 0 ? (int)steps[dims - 1] : header->data != null ? (int)steps[0] : 0;
        nint stride = dims < 2 ? (nint)header->cols * elementSize : steps[isVolume ? 1 : 0];
        return new MatView
        {
            Pixels = new Plane(header->data, stride, elementSize),
            Type = header->flags & TypeMask,
            Dims = dims,
            Rows = isVolume ? sizes[1] : header->rows,
            Cols = isVolume ? sizes[2] : header->cols,
            Slices = isVolume ? sizes[0] : 1,
            SliceStep = isVolume ? steps[0] : 0,
            IsBorrowed = header->owner == null && header->data != null,
        };
    }

    /// <summary>As <see cref="Read"/>, through OpenCV's own calls. They cannot tell whose the memory is.</summary>
    public static MatView Ask(Mat copy)
    {
        int dims = copy.Dims;
        bool isVolume = dims == 3;
        int elementSize = dims > 0 || copy.DataPointer != null ? copy.ElemSize() : 0;
        long stride = dims < 2 ? (long)copy.Cols * elementSize : copy.Step(isVolume ? 1 : 0);
        return new MatView
        {
            Pixels = new Plane(copy.DataPointer, (nint)stride, elementSize),
            Type = copy.Type(),
            Dims = dims,
            Rows = isVolume ? copy.Size(1) : copy.Rows,
            Cols = isVolume ? copy.Size(2) : copy.Cols,
            Slices = isVolume ? copy.Size(0) : 1,
            SliceStep = isVolume ? (nint)copy.Step(0) : 0,
        };
    }

    /// <summary>Whether a Mat is known to cover the whole of its memory, which no other Mat or UMat shares.</summary>
    public static bool IsSoleOwner(Mat mat)
    {
        var header = (MatHeader*)Internals.PointerOf(mat);
        bool isSole = IsReadable && (header->flags & (Continuous | Submatrix)) == Continuous
            && header->owner != null && header->owner->Mats == 1 && header->owner->UMats == 0;
        GC.KeepAlive(mat);
        return isSole;
    }

    /// <summary>
    /// Looks for a known Mat's facts in its header. No pointer is followed before its neighbours fit.
    /// </summary>
    /// <param name="offset">Bytes by which to misplace the fields, so that a test can see the check fail.</param>
    public static bool CheckLayout(int offset)
    {
        const int Rows = 3, Columns = 5, ElementSize = sizeof(int), Stride = Columns * ElementSize;
        using var mat = new Mat(Rows, Columns, MatType.CV_32SC1);
        nint copy = Copy(Internals.PointerOf(mat));
        var header = (MatHeader*)(copy + offset);
        bool fits = (header->flags & (TypeMask | Continuous | Submatrix)) == (MatType.CV_32S | Continuous)
            && header->dims == 2 && header->rows == Rows && header->cols == Columns
            && header->data != null && header->dataStart == header->data
            && header->dataEnd == header->data + (Rows * Stride) && header->dataLimit == header->dataEnd
            && CanReadShape(header)
            && SizesOf(header)[0] == Rows && SizesOf(header)[1] == Columns
            && StepsOf(header)[0] == Stride && StepsOf(header)[1] == ElementSize
            && header->owner != null && header->owner->Mats == 2 && header->owner->UMats == 0;
        Delete(copy);
        return fits;
    }

    /// <summary>The start of a <c>cv::UMatData</c>, which counts the headers on one allocation.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Block
    {
        private readonly nint previousAllocator, allocator;
        public readonly int UMats, Mats;
    }
}
