namespace Ccl.OpenCv.Tests.Rules;

/// <summary>Seeded images, elements and rules. Owns every Mat that it makes.</summary>
internal sealed class RandomRules(int seed) : IDisposable
{
    private static readonly int[] EdgeWidths =
        [1, 2, 31, 62, 63, 64, 65, 126, 127, 128, 129, 191, 192, 193, 255, 256, 257, 511, 512, 513];
    private static readonly MorphTypes[] Operations =
        [MorphTypes.Erode, MorphTypes.Dilate, MorphTypes.Open, MorphTypes.Close];

    private readonly List<Mat> owned = [];

    /// <summary>Values at which rounding, saturation or the sign bit could go wrong.</summary>
    public static double[] Levels { get; } =
    [
        double.NaN, double.NegativeInfinity, -1e300, -3e9, -70000, -32769, -32768.5, -32768, -32767.5, -1.5, -1, -0.6,
        -0.5, -0.4, -1e-50, -0.0, 0, 1e-50, 1e-45, 0.1, 0.5, 0.7, 1, 1.5, 2.5, 126.5, 127, 127.5, 128, 254, 254.5, 255,
        255.4, 255.5, 256, 32767, 32767.5, 32768, 65534.5, 65535, 65535.4, 65535.5, 65536, int.MaxValue,
        int.MaxValue + 0.5, 3e9, float.MaxValue, 1e300, double.PositiveInfinity,
    ];

    public static MatType[] Depths { get; } = [MatType.CV_8UC1, MatType.CV_16UC1, MatType.CV_16SC1, MatType.CV_32FC1];

    public Random Random { get; } = new(seed);

    public T Pick<T>(params T[] choices) => choices[Random.Next(choices.Length)];

    public int Width() => Random.Next(3) == 0 ? Random.Next(1, 300) : Pick(EdgeWidths);

    /// <summary>Part of a larger image, whose values lie at and around <see cref="Levels"/>.</summary>
    public Mat Image(int width, int height, MatType depth, int channels)
    {
        int left = Random.Next(3), columns = width + left + Random.Next(3);
        float[] values = new float[columns * (height + 2) * channels];
        foreach (ref float value in values.AsSpan())
        {
            value = (float)Pick(Levels);
            value =
                Pick(value, value, MathF.BitIncrement(value), MathF.BitDecrement(value), value + 1, Random.Next(256));
        }

        Mat whole = Own(new Mat());
        Own(Mat.FromPixelData(height + 2, columns, MatType.CV_32FC(channels), values)).ConvertTo(whole, depth);
        return Own(new Mat(whole, new Rect(left, 1, width, height)));
    }

    /// <summary>Blocks and specks, so that elements of every size leave something of both colours.</summary>
    public Mat Mask(int width, int height)
    {
        Mat whole = Own(new Mat(height + 2, width + 2, MatType.CV_8UC1, Scalar.All(Pick(0, 255))));
        for (int shapes = Pick(2, 6, 30, 300); shapes > 0; shapes--)
        {
            int most = Pick(1, 1, 4, 20, 200);
            var box =
                new Rect(Random.Next(width + 2), Random.Next(height + 2), Random.Next(most) + 1, Random.Next(most) + 1);
            whole.Rectangle(box, Scalar.All(Pick(0, 0, 1, 255)), thickness: -1);
        }

        return Own(new Mat(whole, new Rect(1, 1, width, height)));
    }

    public Mat Noise(int width, int height, double density)
    {
        Mat noise = Own(new Mat(height, width, MatType.CV_8UC1));
        foreach (ref byte pixel in noise.AsSpan<byte>())
        {
            pixel = Random.NextDouble() < density ? byte.MaxValue : byte.MinValue;
        }

        return noise;
    }

    public Mat Element()
    {
        Size size =
            Pick(new Size(4, 4), new Size(8, 8), new Size(8, 8), new Size(24, 24), new Size(150, 3), new Size(3, 100));
        size = new Size(Random.Next(size.Width) + 1, Random.Next(size.Height) + 1);
        if (Random.Next(2) == 0)
        {
            return Element(Pick(MorphShapes.Rect, MorphShapes.Ellipse, MorphShapes.Cross), size.Width, size.Height);
        }

        Mat element = Own(new Mat(size, MatType.CV_8UC1, Scalar.All(0)));
        for (int shapes = Pick(1, 1, 2, 5, 40), most = Pick(1, 3, 30); shapes > 0; shapes--)
        {
            var box = new Rect(
                Random.Next(size.Width), Random.Next(size.Height), Random.Next(most) + 1, Random.Next(most) + 1);
            element.Rectangle(box, Scalar.All(Pick(1, 255)), thickness: -1);
        }

        return element;
    }

    public Mat Element(MorphShapes shape, int width, int height) =>
        Own(Cv2.GetStructuringElement(shape, new Size(width, height)));

    /// <summary>A range that most pixels pass in each channel, but now and then any two levels.</summary>
    public Recipe Range()
    {
        double[] low = new double[4], high = new double[4];
        for (int channel = 0; channel < 4; channel++)
        {
            bool isWild = Random.Next(5) == 0;
            low[channel] = isWild ? Pick(Levels) : Pick(-70000, -0.5, 0, 0.5, 1.5, 2.5, Random.Next(100));
            high[channel] = isWild
                ? Pick(Levels)
                : Pick(127.5, 254.5, 255, 32768, 65534.5, 65536, Random.Next(128, 256));
        }

        return Recipe.InRange(
            new Scalar(low[0], low[1], low[2], low[3]), new Scalar(high[0], high[1], high[2], high[3]));
    }

    public Recipe Chain(Recipe start)
    {
        for (int steps = Pick(1, 1, 1, 2, 3); steps > 0; steps--)
        {
            start = start.Then(Pick(Operations), Element(), Pick(1, 1, 1, 1, 2, 3, 0));
        }

        return start;
    }

    public Mat Own(Mat mat)
    {
        owned.Add(mat);
        return mat;
    }

    public void Dispose() => owned.ForEach(mat => mat.Dispose());
}
