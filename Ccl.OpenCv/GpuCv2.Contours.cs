using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Regions;
using OpenCvSharp;

namespace Ccl.OpenCv;

public static partial class GpuCv2
{
    /// <summary>Finds the contours of a mask, with the same answer as <c>Cv2.FindContours</c>.</summary>
    /// <param name="image">A CV_8UC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="contours">Receives the points of each contour.</param>
    /// <param name="hierarchy">
    /// Receives the indices of each contour's next and previous sibling, first child and parent, or -1.
    /// </param>
    /// <param name="mode">Which contours are wanted, and how they are related.</param>
    /// <param name="method">Which points are kept.</param>
    /// <param name="offset">Added to every point.</param>
    /// <remarks>
    /// It runs on the CPU, whatever the default device. The Teh-Chin methods and CV_32S images are passed to OpenCV.
    /// </remarks>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static void FindContours(
        InputArray image,
        out Point[][] contours,
        out HierarchyIndex[] hierarchy,
        RetrievalModes mode,
        ContourApproximationModes method,
        Point? offset = null)
    {
        var found = FoundContours.In(image, mode, method, offset, ContourForms.Arrays | ContourForms.Hierarchy);
        if (found is null)
        {
            Cv2.FindContours(image, out contours, out hierarchy, mode, method, offset);
            return;
        }

        contours = found.Arrays;
        hierarchy = found.Hierarchy;
    }

    /// <summary>Finds the contours of a mask, with the same answer as <c>Cv2.FindContours</c>.</summary>
    /// <param name="image">A CV_8UC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="contours">Receives a CV_32SC2 column of points for each contour, which the caller disposes.</param>
    /// <param name="hierarchy">
    /// Receives one CV_32SC4 row: each contour's next and previous sibling, first child and parent, or -1.
    /// </param>
    /// <param name="mode">Which contours are wanted, and how they are related.</param>
    /// <param name="method">Which points are kept.</param>
    /// <param name="offset">Added to every point.</param>
    /// <remarks>
    /// It runs on the CPU, whatever the default device. The Teh-Chin methods and CV_32S images are passed to OpenCV.
    /// </remarks>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static void FindContours(
        InputArray image,
        out Mat[] contours,
        OutputArray hierarchy,
        RetrievalModes mode,
        ContourApproximationModes method,
        Point? offset = null)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArrayProxies.CheckOutput(hierarchy, nameof(hierarchy));
        var found = FoundContours.In(image, mode, method, offset, ContourForms.Mats | ContourForms.HierarchyMat);
        if (found is null)
        {
            Cv2.FindContours(image, out contours, hierarchy, mode, method, offset);
            return;
        }

        found.WriteHierarchy(hierarchy);
        contours = found.Mats;
    }

    /// <summary>Finds the contours of a mask, with the same answer as <c>Cv2.FindContoursAsArray</c>.</summary>
    /// <param name="image">A CV_8UC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="mode">Which contours are wanted, and how they are related.</param>
    /// <param name="method">Which points are kept.</param>
    /// <param name="offset">Added to every point.</param>
    /// <returns>The points of each contour.</returns>
    /// <remarks>
    /// It runs on the CPU, whatever the default device. The Teh-Chin methods and CV_32S images are passed to OpenCV.
    /// </remarks>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static Point[][] FindContoursAsArray(
        InputArray image, RetrievalModes mode, ContourApproximationModes method, Point? offset = null)
    {
        var found = FoundContours.In(image, mode, method, offset, ContourForms.Arrays);
        return found?.Arrays ?? Cv2.FindContoursAsArray(image, mode, method, offset);
    }

    /// <summary>Finds the contours of a mask, with the same answer as <c>Cv2.FindContoursAsMat</c>.</summary>
    /// <param name="image">A CV_8UC1 mask; every non-zero pixel is foreground.</param>
    /// <param name="mode">Which contours are wanted, and how they are related.</param>
    /// <param name="method">Which points are kept.</param>
    /// <param name="offset">Added to every point.</param>
    /// <returns>A column of points for each contour, which the caller disposes.</returns>
    /// <remarks>
    /// It runs on the CPU, whatever the default device. The Teh-Chin methods and CV_32S images are passed to OpenCV.
    /// </remarks>
    /// <exception cref="OpenCVException">An argument is one that OpenCV refuses too.</exception>
    public static Mat<Point>[] FindContoursAsMat(
        InputArray image, RetrievalModes mode, ContourApproximationModes method, Point? offset = null)
    {
        var found = FoundContours.In(image, mode, method, offset, ContourForms.TypedMats);
        return found?.TypedMats ?? Cv2.FindContoursAsMat(image, mode, method, offset);
    }
}
