using System.Reflection;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>Members of OpenCvSharp that its releases declare in different places, so they are found by name.</summary>
internal static class Internals
{
    private static Func<Mat, nint>? matPointer;

    public static nint PointerOf(Mat mat) =>
        (matPointer ??= Getter<Mat>(typeof(Mat).GetProperty(nameof(Mat.CvPtr))))(mat);

#if !CCL_OPENCV5
    public static nint PointerOf(InputArray input) =>
        (nint)typeof(InputArray).GetProperty(nameof(InputArray.CvPtr))!.GetValue(input)!;

    public static nint PointerOf(OutputArray output) =>
        (nint)typeof(OutputArray).GetProperty(nameof(OutputArray.CvPtr))!.GetValue(output)!;
#endif

    /// <summary>A second Mat on the same pixels.</summary>
#if NET
    [System.Runtime.CompilerServices.UnsafeAccessor(System.Runtime.CompilerServices.UnsafeAccessorKind.Constructor)]
    public static extern Mat Alias(Mat mat);
#else
    public static Mat Alias(Mat mat) => new AliasMat(mat);

    private sealed class AliasMat(Mat mat) : Mat(mat);
#endif

    private static Func<T, nint> Getter<T>(PropertyInfo? property) =>
        (Func<T, nint>)Delegate.CreateDelegate(typeof(Func<T, nint>), property!.GetMethod!);
}
