using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>Guesses, from the pixels, what a picture's fine detail is like whatever the light across it.</summary>
internal static class Lighting
{
    // Wider than a stroke of print, and enough of a large picture to judge it by.
    private const int Window = 31, LongestSide = 1500;

    private const double DarkSkew = -1.2;

    /// <summary>Whether what departs from its surroundings is mostly darker than they are, as print is.</summary>
    public static bool HasDarkDetail(Picture picture)
    {
        (int width, int height) = picture.Pixels.Size();
        var size = new Size(Math.Min(width, LongestSide), Math.Min(height, LongestSide));
        if (Math.Min(width, height) < Window || picture.Measurable is not null)
        {
            return false;
        }

        using Mat middle =
            picture.Pixels[new Rect(new Point((width - size.Width) / 2, (height - size.Height) / 2), size)];
        using Mat grey = Picture.ToGrey(middle), detail = grey.Converted(MatType.CV_64F);
        using Mat mean = detail.Blur(new Size(Window, Window)), squares = new();
        Cv2.Subtract(detail, mean, detail);
        Cv2.Multiply(detail, detail, squares);
        return squares.Dot(detail) / detail.Total() / Math.Pow(squares.Mean().Val0, 1.5) < DarkSkew;
    }
}
