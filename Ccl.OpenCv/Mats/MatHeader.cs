using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using OpenCvSharp;
using OpenCvSharp.Internal;

namespace Ccl.OpenCv.Mats;

/// <summary>
/// The start of a native <c>cv::Mat</c>, whose layout is fixed throughout OpenCV 4. Asking for each field through a
/// native call would slow a small image.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct MatHeader
{
    private const int TypeMask = 0xFFF, Continuous = 1 << 14, Submatrix = 1 << 15;

    private readonly int flags, dims, rows, cols;
    private readonly byte* data;
    private readonly nint dataStart, dataEnd, dataLimit, allocator;
    private readonly Block* owner;
    private readonly int* sizes;
    private readonly nint* steps;

    /// <summary>A second header on the same pixels, which keeps them until it is given to <see cref="Delete"/>.</summary>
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
        bool isVolume = dims == 3;
        int elementSize = dims > 0 ? (int)header->steps[dims - 1] : 0;
        return new MatView
        {
            Pixels = new Plane(header->data, header->steps[isVolume ? 1 : 0], elementSize),
            Type = header->flags & TypeMask,
            Dims = dims,
            Rows = isVolume ? header->sizes[1] : header->rows,
            Cols = isVolume ? header->sizes[2] : header->cols,
            Slices = isVolume ? header->sizes[0] : 1,
            SliceStep = isVolume ? header->steps[0] : 0,
            IsBorrowed = header->owner == null && header->data != null,
        };
    }

    /// <summary>Whether a Mat covers the whole of its memory, and no other Mat or UMat shares that.</summary>
    public static bool IsSoleOwner(Mat mat)
    {
        var header = (MatHeader*)mat.CvPtr;
        bool isSole = (header->flags & (Continuous | Submatrix)) == Continuous
            && header->owner != null && header->owner->Mats == 1 && header->owner->UMats == 0;
        GC.KeepAlive(mat);
        return isSole;
    }

    /// <summary>The start of a <c>cv::UMatData</c>, which counts the headers on one allocation.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Block
    {
        private readonly nint previousAllocator, allocator;
        public readonly int UMats, Mats;
    }
}
