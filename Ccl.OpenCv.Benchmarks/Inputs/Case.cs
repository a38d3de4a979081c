using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Inputs;

/// <summary>A mask, made when its turn comes, and a connectivity.</summary>
internal sealed record Case(string Image, Func<Mat> Make, PixelConnectivity Connectivity)
{
    /// <summary>Noise at the sizes where a call's or a row's fixed cost shows most.</summary>
    public static IEnumerable<Case> Thin =>
        new[] { (4, 4), (16, 16), (1, 4096), (2, 4096), (8, 4096), (20, 1500), (40, 1500), (4096, 1) }
            .SelectMany(size => Noise(size.Item1, size.Item2, 50));

    public static IEnumerable<Case> Both(string image, Func<Mat> make) =>
        [new(image, make, PixelConnectivity.Connectivity4), new(image, make, PixelConnectivity.Connectivity8)];

    public static IEnumerable<Case> Photos(IEnumerable<(string Name, Mat Grey)> photos, int width, int height) =>
        photos.SelectMany(
            photo => Both($"{photo.Name} {width}x{height}", () => Inputs.Photos.Mask(photo.Grey, width, height)));

    /// <summary>The 1080p masks shrunk by nearest neighbour, which makes them busy.</summary>
    public static IEnumerable<Case> ShrunkPhotos(IEnumerable<(string Name, Mat Grey)> photos, int side) =>
        photos.SelectMany(photo => Both($"{photo.Name} {side}x{side}", () =>
        {
            using Mat large = Inputs.Photos.Mask(photo.Grey, 1920, 1080);
            return large.Resize(new Size(side, side), interpolation: InterpolationFlags.Nearest);
        }));

    public static IEnumerable<Case> Noise(int width, int height, params int[] percents) =>
        percents.SelectMany(
            percent => Both(
                $"{percent}% noise {width}x{height}", () => Inputs.Patterns.Noise(width, height, percent / 100.0)));

    /// <summary>Each pixel has one of so many values, from 1.</summary>
    public static IEnumerable<Case> Classes(int width, int height, int classes) =>
        Both($"{classes} classes {width}x{height}", () =>
        {
            var image = new Mat(height, width, MatType.CV_8UC1);
            new RNG(1).Fill(image, DistributionType.Uniform, Scalar.All(1), Scalar.All(classes + 1));
            return image;
        });

    public static IEnumerable<Case> Patterns(int width, int height) =>
        Inputs.Patterns.Named.SelectMany(
            pattern => Both($"{pattern.Key} {width}x{height}", () => pattern.Value(width, height)));

    public override string ToString() => $"{Image}, {(int)Connectivity}-connected";
}
