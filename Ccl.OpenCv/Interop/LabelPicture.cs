using Ccl.OpenCv.Runtime;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Colours a label image.</summary>
internal static unsafe class LabelPicture
{
    // A prime count, so that labels a row of a grid apart seldom share a colour.
    private static readonly Vec3b[] Palette = [.. Enumerable.Range(0, 1021).Select(Colour)];

    public static Mat Draw(Mat labels, Mat? destination)
    {
        labels.ThrowIfDisposed();
        destination?.ThrowIfDisposed();
        if (labels.Type() != MatType.CV_32SC1 || ReferenceEquals(labels, destination))
        {
            throw new InvalidOperationException("Draw needs Labels as the call left them, and a different Mat to draw into.");
        }

        destination ??= new Mat();
        int width = labels.Cols, height = labels.Rows;
        Plane source = MatPlanes.View(labels), picture = MatPlanes.Create(destination, height, width, MatType.CV_8UC3);
        for (int y = 0; y < height; y++)
        {
            uint* row = (uint*)source.Row(y);
            var pixels = (Vec3b*)picture.Row(y);
            (uint label, Vec3b colour) = (0, default);
            for (int x = 0; x < width; x++)
            {
                if (row[x] != label)
                {
                    label = row[x];
                    colour = label == 0 ? default : Palette[label % Palette.Length];
                }

                pixels[x] = colour;
            }
        }

        GC.KeepAlive(labels);
        return destination;
    }

    /// <summary>Steps round the hues by the golden angle, which keeps consecutive labels far apart.</summary>
    private static Vec3b Colour(int index)
    {
        double hue = index * 0.618033988749895 * 2 * Math.PI, swing = 110 - (index % 3 * 20);
        byte Channel(int third) => (byte)(145 + (swing * Math.Cos(hue + (third * 2 * Math.PI / 3))));
        return new Vec3b(Channel(0), Channel(1), Channel(2));
    }
}
