using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Checks;

/// <summary>
/// Refuses what OpenCV refuses, with its exception type and status and in its order, and what would crash it.
/// </summary>
internal static class MatChecks
{
    /// <summary>
    /// Not an expression such as <c>GreaterThan</c>, which the collector can free while a call reads it.
    /// </summary>
    public const string MakeMask = "Cv2.InRange(image, new Scalar(low), new Scalar(high), mask)";

    /// <summary>Returns the size of one label.</summary>
    public static int CheckLabelType(MatType ltype) =>
        ltype == MatType.CV_32SC1 ? sizeof(int)
        : ltype == MatType.CV_16UC1 ? sizeof(ushort)
        : throw Error(
            ErrorCode.StsUnsupportedFormat,
            $"The label type is {ltype}, but labels can only be CV_32S or CV_16U. Pass MatType.CV_32S.");

    /// <summary>Checks the image and returns the plainest request for it.</summary>
    public static LabelRequest CheckImage(
        in MatView image,
        PixelConnectivity connectivity,
        ConnectedComponentsAlgorithmsTypes algorithm,
        bool multiValued = false,
        bool hasRule = false)
    {
        MatType type = image.Type;
        if (type.Channels != 1 && !hasRule)
        {
            throw Assertion(
                $"The image is {type}, with {type.Channels} channels, but must have one. "
                    + "Make a mask first, with Cv2.CvtColor and "
                    + "Cv2.Threshold or with Cv2.InRange, or set LabelOptions.Foreground to PixelRule.InRange.");
        }

        if (!OptionChecks.IsKnown(connectivity))
        {
            throw Assertion(
                $"The connectivity is {(int)connectivity}, but must be PixelConnectivity.Connectivity4 or "
                    + "Connectivity8.");
        }

        if (!OptionChecks.IsKnown(algorithm))
        {
            throw Assertion(
                $"The algorithm (ccltype) is {(int)algorithm}, which is not one of ConnectedComponentsAlgorithmsTypes. "
                    + "Pass Default.");
        }

        if (multiValued && type.Depth is not (MatType.CV_8U or MatType.CV_16U or MatType.CV_32S))
        {
            throw Assertion(
                $"The image is {type}, but a MultiValued one must be CV_8U, CV_16U or CV_32S. Use ConvertTo first.");
        }

        if (!multiValued && !hasRule && type.Depth is not (MatType.CV_8U or MatType.CV_8S))
        {
            throw Assertion($"The image is {type}, but a mask must be CV_8U or CV_8S. {HowToMask(type)}");
        }

        int width = image.Cols, height = image.Rows;
        if (image.Dims > 2)
        {
            throw Assertion($"The image has {image.Dims} dimensions, but must have two. Label one slice at a time.");
        }

        if (Requests.WhyTooLarge(width, height) is { } reason)
        {
            throw Error(ErrorCode.StsOutOfRange, reason);
        }

        return new LabelRequest
        {
            Image = image.Pixels,
            Width = width,
            Height = height,
            Adjacency = Requests.AdjacencyOf(connectivity, algorithm, multiValued),
            MaxThreads = OpenCvThreads.Limit,
            Format = new PixelFormat(type.Depth, type.Channels),
        };
    }

    public static OpenCVException Error(ErrorCode status, string message) =>
        new(status, "connectedComponents", message, nameof(Ccl), 0);

    /// <summary>
    /// Nearly every pixel of a probability map or a camera's frame is non-zero, so those need a level.
    /// </summary>
    private static string HowToMask(MatType type) => type.Depth switch
    {
        MatType.CV_32F =>
            $"Apply a threshold: set LabelOptions.Foreground to PixelRule.Above(level), or call {MakeMask}.",
        MatType.CV_16U =>
            "Apply a threshold with LabelOptions.Foreground = PixelRule.Above(level) or, for a label image, set "
                + "LabelOptions.MultiValued.",
        MatType.CV_32S =>
            $"For a label image, set LabelOptions.MultiValued to join equal values. Otherwise call {MakeMask}.",
        _ => $"Apply a threshold: call {MakeMask}.",
    };

    private static OpenCVException Assertion(string message) => Error(ErrorCode.StsAssert, message);
}
