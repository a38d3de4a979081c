using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>A Mat's shape and memory, as they were when a <see cref="Holder"/> took hold of it.</summary>
internal struct MatView
{
    /// <summary>The rows or, with three dimensions, those of the first slice.</summary>
    public Plane Pixels;
    public MatType Type;
    public int Dims;

    /// <summary>Of one slice, if there are three dimensions. With more they mean nothing.</summary>
    public int Rows, Cols;

    /// <summary>1 with fewer than three dimensions.</summary>
    public int Slices;
    public nint SliceStep;

    /// <summary>Whether the memory is not OpenCV's, but the caller's own or a managed array.</summary>
    public bool IsBorrowed;

    public readonly PixelFormat Format => new(Type.Depth, Type.Channels);
}
