using Ccl.Files.Pictures;
using Ccl.OpenCv.Demo.Drawing;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>Draws the components over the picture that they came from.</summary>
internal static class LabelAnnotation
{
    // Only the largest components are numbered, and only where the number has room.
    private const int MostNumbers = 500, Spacing = 2;

    public static Mat Draw(Picture picture, LabelResult result)
    {
        // Stretched, because a mask of 0 and 1 or a 12-bit scan would look black.
        (double darkest, double brightest) = picture.RangeOf(picture.Pixels);
        using Mat backdrop = picture.ToBgr(darkest, brightest);
        Mat annotated = result.Draw();
        Cv2.AddWeighted(annotated, 0.6, backdrop, 0.4, 0, annotated);
        using Mat background = result.Labels.Where(CmpTypes.EQ, 0);
        backdrop.CopyTo(annotated, background);

        var pen = new Pen(annotated);
        List<Rect> taken = [];
        foreach (Component component in result.Components.OrderByDescending(part => part.Area).Take(MostNumbers))
        {
            // A number that covers over half of its component would hide it.
            Rect place = pen.PlaceOfCaption(component.Centroid, $"{component.Label}");
            if (component.Area > 2 * place.Width * place.Height && !taken.Exists(place.IntersectsWith))
            {
                pen.Caption(component.Centroid, $"{component.Label}");
                taken.Add(Rect.Inflate(place, Spacing, Spacing));
            }
        }

        return annotated;
    }
}
