using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

// All that holds only for OpenCvSharp5. Ccl.OpenCv compiles OpenCvSharp4.cs in its place.

/// <summary>Looks inside OpenCvSharp's wrappers of arguments, which are ref structs that hide their Mat.</summary>
internal static class ArrayProxies
{
    extension(ArgumentNullException)
    {
        /// <summary>A null Mat was refused as it was wrapped, and a default wrapper is an empty image.</summary>
        public static void ThrowIfNull(InputArray _)
        {
        }
    }

    /// <summary>Holds a Mat, or what a UMat or an expression comes to.</summary>
    public static MatView Hold(this Holder holder, InputArray image)
    {
        if (SourceOf(ref image) is not Mat mat)
        {
            if (SourceOf(ref image) is UMat { IsDisposed: true })
            {
                throw new ObjectDisposedException(nameof(image), "The image has been disposed.");
            }

            Cv2.CopyTo(image, mat = holder.Own(new Mat()));
        }

        return holder.Hold(mat, nameof(image));
    }

    public static Output CheckOutput(OutputArray output, string name) => SourceOf(ref output) switch
    {
        Mat mat => Output.Of(mat, name),
        UMat { IsDisposed: false } other => new Output(null, other),
        UMat => throw Output.Disposed(name),
        _ => throw new ArgumentNullException(name),
    };

    public static Mat? GetMat(this OutputArray output) => SourceOf(ref output) as Mat;

    public static void Fix(this OutputArray _)
    {
    }

    public static void CopyTo(Mat answer, object wrapper) => answer.CopyTo((UMat)wrapper);

    /// <summary>These wrappers own nothing.</summary>
    public static void Finish(object? _)
    {
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "Source")]
    private static extern ref object? SourceOf(ref InputArray input);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "Source")]
    private static extern ref object? SourceOf(ref OutputArray output);
}

[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe partial struct MatHeader
{
    private const int SizesOffset = 84, StepsOffset = 128;

    private readonly int flags, dims, rows, cols, unused;
    private readonly byte* data, dataStart, dataEnd, dataLimit;
    private readonly nint allocator;
    private readonly Block* owner;

    private static int* SizesOf(MatHeader* header) => (int*)((byte*)header + SizesOffset);

    private static nint* StepsOf(MatHeader* header) => (nint*)((byte*)header + StepsOffset);

    /// <summary>Both always lie in the header itself.</summary>
    private static bool CanReadShape(MatHeader* _) => true;
}
