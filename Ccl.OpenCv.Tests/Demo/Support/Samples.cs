using Ccl.OpenCv.Demo.Scene;

namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>Small inputs whose components are known.</summary>
internal static class Samples
{
    /// <summary>Four faces and eight hands.</summary>
    public const int SceneRegions = 12;

    /// <summary>The CSV rows of <see cref="Shapes"/>, 8-connected.</summary>
    public static readonly string[] ShapeRows =
        ["1,2,2,10,6,60,6.5,4.5", "2,20,10,8,8,32,23.5,13.5", "3,5,20,1,1,1,5,20"];

    /// <summary>On 40x24: a bar, two squares that touch at a corner, and a dot.</summary>
    public static Mat Shapes(MatType? type = null, Scalar? ink = null, Scalar paper = default)
    {
        var image = new Mat(24, 40, type ?? MatType.CV_8UC1, paper);
        foreach (Rect shape in (Rect[])[new(2, 2, 10, 6), new(20, 10, 4, 4), new(24, 14, 4, 4), new(5, 20, 1, 1)])
        {
            image.Rectangle(shape, ink ?? Scalar.All(255), Cv2.FILLED);
        }

        return image;
    }

    /// <summary>Three lines of four words, each of five bars of 2x10, on paper that darkens to the right.</summary>
    public static Mat UnevenPage()
    {
        using Mat ends = Mat.FromArray(new byte[,] { { 240, 60 } }), ink = new(
            90, 200, MatType.CV_8UC1, Scalar.All(10));
        for (int bar = 0; bar < 60; bar++)
        {
            var place = new Rect(15 + (bar / 5 % 4 * 45) + (bar % 5 * 6), 15 + (bar / 20 * 25), 2, 10);
            ink.Rectangle(place, Scalar.All(3), Cv2.FILLED);
        }

        Mat page = ends.Resize(ink.Size());
        Cv2.Multiply(page, ink, page, 0.1);
        return page;
    }

    public static Mat SceneFrame()
    {
        using var scene = new SceneSource();
        return scene.Read();
    }

    /// <summary>A clip in which one skin-coloured disc crosses a blue ground.</summary>
    public static void WriteClip(string path, int frames)
    {
        // Under a plain name first: this process may not be able to pass OpenCV any other.
        string plain = Path.Combine(Path.GetDirectoryName(path), "unnamed.avi");
        using (var video = new VideoWriter(plain, FourCC.MJPG, 30, new Size(160, 120)))
        {
            for (int i = 0; i < frames; i++)
            {
                using var frame = new Mat(120, 160, MatType.CV_8UC3, Scalar.FromRgb(30, 50, 110));
                frame.Circle(30 + i, 40, 20, Scalar.FromRgb(208, 160, 120), Cv2.FILLED);
                video.Write(frame);
            }
        }

        File.Move(plain, path);
    }
}
