using Ccl.OpenCv.Demo.Drawing;
using Ccl.OpenCv.Demo.Pictures;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>Draws the components over the picture that they came from.</summary>
internal static class LabelAnnotation
{
    // Only the largest components are marked, and far enough apart to leave the picture visible.
    private const int MostMarks = 100, LinesApart = 3;

    public static Mat Draw(Picture picture, LabelResult result)
    {
        // Stretched, because a mask of 0 and 1 or a 12-bit scan would look black.
        (double darkest, double brightest) = picture.RangeOf(picture.Pixels);
        using Mat backdrop = picture.ToBgr(darkest, brightest);
        Mat annotated = result.Draw();
        Cv2.AddWeighted(annotated, 0.7, backdrop, 0.3, 0, annotated);
        var pen = new Pen(annotated);
        List<Point2d> marked = [];
        foreach (Component component in result.Components.OrderByDescending(component => component.Area).Take(MostMarks))
        {
            if (marked.TrueForAll(other => other.DistanceTo(component.Centroid) > LinesApart * pen.LineHeight))
            {
                pen.Mark(component, Scalar.LightGray, $"{component.Label}");
                marked.Add(component.Centroid);
            }
        }

        return annotated;
    }
}
