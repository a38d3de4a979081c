using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>
/// The start of a native <c>cv::Mat</c>, whose layout is fixed throughout OpenCV 4. Asking for each field through a native
/// call would slow a small image.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct MatHeader
{
    private const int TypeMask = 0xFFF;

    private readonly int flags;
    public readonly int Dims;

    /// <summary>-1 with more than two dimensions.</summary>
    public readonly int Rows;
    public readonly int Cols;
    private readonly byte* data;
    private readonly nint dataStart, dataEnd, dataLimit, allocator, owner, sizes;
    private readonly nint* steps;

    public MatType Type => flags & TypeMask;

    public Plane Pixels => new(data, steps[0], Dims > 0 ? (int)steps[Dims - 1] : 0);

    /// <summary>
    /// A second header keeps the pixels if a capture thread refills or disposes the Mat during the call. It costs a few
    /// native calls, which only a small image would notice.
    /// </summary>
    public bool IsWorthHolding => (long)Rows * Cols > 256 * 256;

    /// <summary>The caller keeps the Mat alive for as long as it uses the header.</summary>
    public static MatHeader* Of(Mat mat)
    {
        mat.ThrowIfDisposed();
        return (MatHeader*)mat.CvPtr;
    }

    public bool Holds(int rows, int columns, MatType type) => data != null && Rows == rows && Cols == columns && Type == type;
}
