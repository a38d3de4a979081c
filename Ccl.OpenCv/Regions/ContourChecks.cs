using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Regions;

/// <summary>
/// Refuses what <c>Cv2.FindContours</c> refuses, with its exception type and status and in its order.
/// </summary>
internal static class ContourChecks
{
    // OpenCV has two methods that OpenCvSharp gives no name: 0 for chain codes, and this one.
    private const int LinkRuns = 5;

    /// <summary>Returns whether the call is one that we trace, and not one for OpenCV.</summary>
    public static bool Check(in MatView image, RetrievalModes mode, ContourApproximationModes method)
    {
        MatType type = image.Type;
        if (image.Dims > 2)
        {
            throw Error(
                ErrorCode.StsAssert,
                $"The image has {image.Dims} dimensions, but must have two. Trace one slice at a time.");
        }

        if (type == MatType.CV_32SC1
            ? mode is not (RetrievalModes.CComp or RetrievalModes.FloodFill)
            : type != MatType.CV_8UC1)
        {
            throw WrongType(type, mode);
        }

        if (type == MatType.CV_8UC1 && mode == RetrievalModes.FloodFill)
        {
            throw Error(
                ErrorCode.StsError,
                "The image is CV_8UC1, but FloodFill needs CV_32SC1 labels. Pass another mode, or use ConvertTo.");
        }

        if (mode is < RetrievalModes.External or > RetrievalModes.FloodFill)
        {
            throw Error(ErrorCode.StsError, $"The mode is {(int)mode}, which is not one of RetrievalModes.");
        }

        if ((uint)method > LinkRuns)
        {
            throw Error(
                ErrorCode.StsError, $"The method is {(int)method}, which is not one of ContourApproximationModes.");
        }

        // With no rows, OpenCV would end the process.
        if ((int)method == LinkRuns && image.Rows == 0)
        {
            throw Error(
                ErrorCode.StsError,
                $"The method is {LinkRuns}, which cannot take an empty image. Pass one of ContourApproximationModes.");
        }

        return type == MatType.CV_8UC1
            && method is ContourApproximationModes.ApproxNone or ContourApproximationModes.ApproxSimple;
    }

    private static OpenCVException WrongType(MatType type, RetrievalModes mode)
    {
        if (type == MatType.CV_32SC1)
        {
            return Error(
                ErrorCode.StsError,
                $"The image is CV_32SC1, which only CComp and FloodFill take, but the mode is {mode}. "
                    + $"Make a mask with {MatChecks.MakeMask}.");
        }

        // OpenCV thresholds the image before it looks at the type, and these depths fail there.
        bool failsSooner = type.Depth is MatType.CV_8S or MatType.CV_32S or > MatType.CV_64F;
        string remedy = type.Channels == 1 ? MatChecks.MakeMask : "Cv2.CvtColor and Cv2.Threshold, or with Cv2.InRange";
        return Error(
            failsSooner ? ErrorCode.StsUnsupportedFormat : ErrorCode.StsError,
            $"The image is {type}, but a mask must be CV_8UC1. Make one with {remedy}.");
    }

    private static OpenCVException Error(ErrorCode status, string message) =>
        new(status, "findContours", message, nameof(Ccl), 0);
}
