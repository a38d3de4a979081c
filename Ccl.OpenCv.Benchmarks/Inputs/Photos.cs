using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Inputs;

/// <summary>The paper's kind of input: a photograph, made grey, resized and thresholded.</summary>
internal static class Photos
{
    private static readonly string[] Extensions = [".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".webp"];

    public static string[] In(string folder) =>
        [.. Directory.GetFiles(folder)
            .Where(path => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal)];

    public static Mat Read(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        Mat grey = bytes.Length == 0 ? new Mat() : Cv2.ImDecode(bytes, ImreadModes.Grayscale);
        return grey.Empty() ? throw new InvalidDataException($"{path} is not an image that OpenCV can read.") : grey;
    }

    /// <summary>
    /// Stands in for a photograph where none is given: noise summed over octaves, so that it has detail at every scale.
    /// </summary>
    public static Mat Clouds(int seed)
    {
        const int Side = 512;
        var random = new RNG((ulong)seed);
        using Mat sum = new(Side, Side, MatType.CV_32FC1, Scalar.All(128)), layer = new();
        for (int cells = 4; cells <= Side; cells *= 2)
        {
            using var coarse = new Mat(cells, cells, MatType.CV_32FC1);
            random.Fill(coarse, DistributionType.Normal, Scalar.All(0), Scalar.All(80 / Math.Pow(cells, 0.7)));
            Cv2.Resize(coarse, layer, sum.Size(), interpolation: InterpolationFlags.Cubic);
            Cv2.Add(sum, layer, sum);
        }

        var grey = new Mat();
        sum.ConvertTo(grey, MatType.CV_8U);
        return grey;
    }

    public static Mat Mask(Mat grey, int width, int height)
    {
        Mat mask = grey.Resize(new Size(width, height), interpolation: InterpolationFlags.Linear);
        Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Otsu);
        return mask;
    }
}
