namespace Ccl.OpenCv.Demo.Skin;

/// <summary>The structuring elements for frames of one size.</summary>
internal sealed class SkinBrushes : IDisposable
{
    public SkinBrushes(Size frame)
    {
        int reach = Math.Clamp(Math.Min(frame.Width, frame.Height) / 200, 1, 7);
        Noise = Brush(MorphShapes.Cross, radius: 1);
        Fringe = Brush(MorphShapes.Rect, 2 * reach);
        Threads = Brush(MorphShapes.Ellipse, reach);
    }

    /// <summary>Larger than the specks that a sensor's noise makes.</summary>
    public Mat Noise { get; }

    /// <summary>As far as a vivid colour bleeds.</summary>
    public Mat Fringe { get; }

    /// <summary>Thicker than the threads that would tie regions together.</summary>
    public Mat Threads { get; }

    public void Dispose()
    {
        Noise.Dispose();
        Fringe.Dispose();
        Threads.Dispose();
    }

    private static Mat Brush(MorphShapes shape, int radius) =>
        Cv2.GetStructuringElement(shape, new Size((2 * radius) + 1, (2 * radius) + 1));
}
