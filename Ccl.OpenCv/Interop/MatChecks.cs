using Ccl.Core.Contract;
using Ccl.Core.Runs;
using OpenCvSharp;
using OpenCvSharp.Internal;

namespace Ccl.OpenCv.Interop;

/// <summary>Refuses what OpenCV refuses, with its exception type and status and in its order, and what would crash it.</summary>
internal static unsafe class MatChecks
{
    /// <summary>A header of our own on the image, which keeps its pixels alive even if an output replaces them.</summary>
    public static Mat OpenImage(InputArray image)
    {
        Unwrap(image);
        return image.GetMat();
    }

    /// <summary>Finds the image's header, and makes a Mat, for the caller to dispose, if the image is not one, or is worth holding.</summary>
    public static Mat? OpenImage(InputArray image, out MatHeader* header)
    {
        nint wrapped = Unwrap(image);
        Mat? converted = image.IsMat() && !((MatHeader*)wrapped)->IsWorthHolding ? null : image.GetMat();
        header = converted is null ? (MatHeader*)wrapped : MatHeader.Of(converted);
        return converted;
    }

    /// <summary>A header of our own on a Mat that is worth holding, for the caller to dispose. Otherwise null.</summary>
    public static Mat? Hold(Mat? mat) => mat is { IsDisposed: false } && MatHeader.Of(mat)->IsWorthHolding ? Open(mat) : null;

    /// <inheritdoc cref="OpenImage(InputArray)"/>
    public static Mat Open(Mat mat)
    {
        using InputArray input = mat;
        return OpenImage(input);
    }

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

    /// <summary>Returns the size of one label.</summary>
    public static int CheckLabelType(MatType ltype) =>
        ltype == MatType.CV_32SC1 ? sizeof(int)
        : ltype == MatType.CV_16UC1 ? sizeof(ushort)
        : throw Error(
            ErrorCode.StsUnsupportedFormat, $"The label type is {ltype}, but labels can only be CV_32S or CV_16U. Pass MatType.CV_32S.");

    /// <summary>Checks the image and returns the plainest request for it.</summary>
    public static LabelRequest CheckImage(
        MatHeader* image, PixelConnectivity connectivity, ConnectedComponentsAlgorithmsTypes algorithm, bool multiValued = false,
            bool hasRule = false)
    {
        MatType type = image->Type;
        if (type.Channels != 1 && !hasRule)
        {
            throw Assertion(
                $"The image is {type}, with {type.Channels} channels, but must have one. Make a mask first, with Cv2.CvtColor and "
                    + "Cv2.Threshold or with Cv2.InRange, or set LabelOptions.Foreground to PixelRule.InRange.");
        }

        if (!OptionChecks.IsKnown(connectivity))
        {
            throw Assertion($"The connectivity is {(int)connectivity}, but must be PixelConnectivity.Connectivity4 or Connectivity8.");
        }

        if (!OptionChecks.IsKnown(algorithm))
        {
            throw Assertion(
                $"The algorithm (ccltype) is {(int)algorithm}, which is not one of ConnectedComponentsAlgorithmsTypes. Pass Default.");
        }

        if (multiValued && type.Depth is not (MatType.CV_8U or MatType.CV_16U or MatType.CV_32S))
        {
            throw Assertion($"The image is {type}, but a MultiValued one must be CV_8U, CV_16U or CV_32S. Use ConvertTo first.");
        }

        if (!multiValued && !hasRule && type.Depth is not (MatType.CV_8U or MatType.CV_8S))
        {
            throw Assertion($"The image is {type}, but a mask must be CV_8U or CV_8S. {HowToMask(type)}");
        }

        int width = image->Cols, height = image->Rows;
        if (height < 0)
        {
            throw Assertion($"The image has {image->Dims} dimensions, but must have two. Label one slice at a time.");
        }

        if (OptionChecks.WhyTooLarge(width, height) is { } reason)
        {
            throw Error(ErrorCode.StsOutOfRange, reason);
        }

        return new LabelRequest
        {
            Image = image->Pixels,
            Width = width,
            Height = height,
            Adjacency = OptionChecks.AdjacencyOf(connectivity, algorithm, multiValued),
            MaxThreads = OpenCvThreads.Limit,
            Format = new PixelFormat(type.Depth, type.Channels),
        };
    }

    public static OpenCVException Error(ErrorCode status, string message) => new(status, "connectedComponents", message, nameof(Ccl), 0);

    private static nint Unwrap(InputArray image)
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

    /// <summary>Nearly every pixel of a probability map or a camera's frame is non-zero, so those need a level.</summary>
    private static string HowToMask(MatType type) => type.Depth switch
    {
        MatType.CV_32F => "Apply a threshold: set LabelOptions.Foreground to PixelRule.Above(level), or pass image.GreaterThan(level).",
        MatType.CV_16U =>
            "Apply a threshold with LabelOptions.Foreground = PixelRule.Above(level) or, for a label image, set LabelOptions.MultiValued.",
        MatType.CV_32S =>
            "For a label image, set LabelOptions.MultiValued to join equal values. Otherwise apply a threshold: image.GreaterThan(level).",
        _ => "Apply a threshold: pass image.GreaterThan(level).",
    };

    // OutputArray does not expose its UMat, but natively it is an InputArray too.
    private static bool WrapsNothing(OutputArray output)
    {
        NativeMethods.HandleException(NativeMethods.core_InputArray_getObj(output.CvPtr, out nint wrapped));
        return wrapped == 0;
    }

    private static OpenCVException Assertion(string message) => Error(ErrorCode.StsAssert, message);
}
