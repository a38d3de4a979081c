#if CCL_OPENCV5
namespace OpenCvSharp;

/// <summary>Mat methods that the tests use, and that OpenCvSharp5 has only in <see cref="Cv2"/>.</summary>
internal static class MatMethods
{
    extension(Mat mat)
    {
        public Mat InRange(Scalar low, Scalar high) => New(result => Cv2.InRange(mat, low, high, result));

        public Mat ExtractChannel(int channel) => New(result => Cv2.ExtractChannel(mat, result, channel));

        public int CountNonZero() => Cv2.CountNonZero(mat);

        public Mat[] Split() => Cv2.Split(mat);

        public Mat Resize(Size size, InterpolationFlags interpolation = InterpolationFlags.Linear) =>
            New(result => Cv2.Resize(mat, result, size, interpolation: interpolation));

        public Mat CopyMakeBorder(int top, int bottom, int left, int right, BorderTypes border, Scalar value) =>
            New(result => Cv2.CopyMakeBorder(mat, result, top, bottom, left, right, border, value));

        public void Line(int x1, int y1, int x2, int y2, Scalar colour) =>
            Cv2.Line(mat, new Point(x1, y1), new Point(x2, y2), colour);

        public void Rectangle(Rect box, Scalar colour, int thickness) => Cv2.Rectangle(mat, box, colour, thickness);

        public void Circle(Point centre, int radius, Scalar colour, int thickness) =>
            Cv2.Circle(mat, centre, radius, colour, thickness);

        public void Circle(int x, int y, int radius, Scalar colour, int thickness) =>
            Cv2.Circle(mat, new Point(x, y), radius, colour, thickness);

        public void Ellipse(
            Point centre, Size axes, double angle, double from, double to, Scalar colour, int thickness) =>
            Cv2.Ellipse(mat, centre, axes, angle, from, to, colour, thickness);

        public void PutText(string text, Point origin, HersheyFonts font, double scale, Scalar colour, int thickness) =>
            Cv2.PutText(mat, text, origin, font, scale, colour, thickness);
    }

    private static Mat New(Action<Mat> fill)
    {
        var result = new Mat();
        fill(result);
        return result;
    }
}
#endif
