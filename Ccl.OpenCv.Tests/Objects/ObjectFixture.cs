using System.Diagnostics;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;
using Size = OpenCvSharp.Size;

namespace Ccl.OpenCv.Tests.Objects;

/// <summary>Checks every output of a call that splits or joins against <see cref="PlainObjects"/>.</summary>
public abstract class ObjectFixture(Target target) : TargetFixture(target)
{
    protected static Gen<LabelOptions> Selections { get; } = Gen.Select(
        Gen.OneOf(0, 0, 0, 3, 30),
        Gen.Int[0, 5],
        Gen.OneOf<int?>(null, null, null, 1, 5),
        Gen.Int[0, 4],
        Gen.OneOf(1, 2, 3, 3, 3, 4, 7, 8, 15),
        (min, border, largest, where, outputs) => new LabelOptions
        {
            MinArea = min,
            ExcludeBorder = border == 0,
            KeepLargest = largest,
            Where = where == 0 ? part => part.Area % 3 != 0 : null,
            Outputs = (LabelOutputs)outputs,
        });

    /// <summary>Sides on both sides of a word, and narrow ones.</summary>
    protected static Gen<Size> Sizes { get; } = Gen.Select(
        Gen.OneOf(Gen.Int[1, 16], Gen.Int[17, 150], Gen.Int[17, 150], Gen.OneOf(63, 64, 65, 128)),
        Gen.OneOf(Gen.Int[1, 4], Gen.Int[5, 60], Gen.Int[5, 60]),
        (width, height) => new Size(width, height));

    /// <summary>Three values, which differ only in their top byte, and 0.</summary>
    protected static Mat Classes(Mat low, Mat high, int depth)
    {
        var image = new Mat();
        Cv2.AddWeighted(low, 1 / 255.0, high, 2 / 255.0, 0, image);
        image.ConvertTo(image, depth, depth == MatType.CV_8U ? 85 : depth == MatType.CV_16U ? 0x5000 : -0x21000000);
        return image;
    }

    protected void AssertPlain(Mat image, LabelOptions options, LabelResult reuse = null)
    {
        using Mat grey = Patterns.Noise(image.Cols, image.Rows, 0.5);
        bool hasStats = options.Outputs.HasFlag(LabelOutputs.Stats);
        options = hasStats && image.Rows % 2 == 0
            ? options with { MeasureShape = true, IntensityImage = grey }
            : options;
        int[] values = options.MultiValued ? image.Ints() : [.. image.Ints().Select(Math.Sign)];
        int[] all = PlainObjects.Label(values, image.Cols, options);
        Point[][] kept = Select(all, values, image.Size(), options);
        int[] labels = new int[all.Length];
        foreach ((int i, Point[] pixels) in kept.Index())
        {
            Array.ForEach(pixels, pixel => labels[(pixel.Y * image.Cols) + pixel.X] = i + 1);
        }

        string what = $"{image.Cols}x{image.Rows}, {options}";
        using LabelResult own = reuse is null ? new() : null;
        LabelResult result = Label(image, options, reuse ?? own);
        Assert.That(result.Count, Is.EqualTo(kept.Length + 1), what);
        Assert.That(!options.Outputs.HasFlag(LabelOutputs.Labels) || result.Labels.Ints().SequenceEqual(labels), what);
        Assert.That(
            !options.Outputs.HasFlag(LabelOutputs.Mask)
                || result.Mask.Ints().SequenceEqual(labels.Select(label => 255 * Math.Sign(label))),
            what);
        for (int i = 0; i < kept.Length && options.Outputs.HasFlag(LabelOutputs.Regions); i++)
        {
            Assert.That(result.RunsOf(i + 1).SequenceEqual([.. Runs(kept[i])]), what);
        }

        for (int i = 0; i < kept.Length && hasStats; i++)
        {
            int value = values[(kept[i][0].Y * image.Cols) + kept[i][0].X];
            Assert.That(!options.MultiValued || result.Components[i].Value == value, what);
            AssertMeasures(result.Components[i], kept[i], options, what);
        }

        Point[] rest = [.. PixelsOf(labels, image.Cols)[0]];
        if (hasStats && rest.Length != 0)
        {
            Assert.That(
                (result.Stats.At<Rect>(0, 0), result.Stats.At<int>(0, 4), result.Centroids.At<Point2d>(0, 0)),
                Is.EqualTo(Stats(rest)),
                what);
        }
    }

    protected void AssertSurvivesACamera(LabelOptions options)
    {
        using Mat image = new(24, 130, MatType.CV_8UC1, Scalar.All(0));
        using var result = new LabelResult();
        using var camera = new Camera(image);
        var clock = Stopwatch.StartNew();
        for (int call = 0; call < 30 || clock.ElapsedMilliseconds < RunLength.Share(300); call++)
        {
            int[] areas = new int[Label(image, options with { MultiValued = call % 4 != 0 }, result).Count];
            Array.ForEach(result.Labels.Ints(), label => areas[label]++);
            Assert.That(result.Components.Select(part => part.Area).SequenceEqual(areas.Skip(1)));
        }
    }

    private static void AssertMeasures(Component actual, Point[] pixels, LabelOptions options, string what)
    {
        (Rect, int Area, Point2d Centre) stats = Stats(pixels);
        Assert.That((actual.Box, actual.Area, actual.Centroid) == stats, what);
        if (options.MeasureShape)
        {
            double skew = pixels.Sum(pixel => (pixel.X - stats.Centre.X) * (pixel.Y - stats.Centre.Y));
            Assert.That(Math.Abs(actual.Shape.Mu11 - skew) < 1e-4, what);
            double mean = pixels.Average(pixel => options.IntensityImage.At<byte>(pixel.Y, pixel.X));
            Assert.That(actual.Intensity.Mean == mean, what);
        }
    }

    private static (Rect, int, Point2d) Stats(Point[] pixels) => (
        Cv2.BoundingRect(pixels),
        pixels.Length,
        new Point2d(pixels.Average(pixel => pixel.X), pixels.Average(pixel => pixel.Y)));

    private static ILookup<int, Point> PixelsOf(int[] labels, int width) =>
        labels.Index().ToLookup(pixel => pixel.Item, pixel => new Point(pixel.Index % width, pixel.Index / width));

    private static Point[][] Select(int[] labels, int[] values, Size size, LabelOptions options) =>
    [
        .. PixelsOf(labels, size.Width).Where(part => part.Key != 0).Select(part => (part.Key, Pixels: part.ToArray()))
            .Where(part => part.Pixels.Length >= options.MinArea)
            .Where(part => options.Where is null || part.Pixels.Length % 3 != 0)
            .Where(part => !options.ExcludeBorder
                || part.Pixels.All(new Rect(1, 1, size.Width - 2, size.Height - 2).Contains))
            .GroupBy(part => values[(part.Pixels[0].Y * size.Width) + part.Pixels[0].X])
            .SelectMany(parts => parts.OrderByDescending(part => part.Pixels.Length)
                .Take(options.KeepLargestPerValue ?? int.MaxValue))
            .OrderByDescending(part => part.Pixels.Length).ThenBy(part => part.Key)
            .Take(options.KeepLargest ?? int.MaxValue)
            .OrderBy(part => part.Key).Select(part => part.Pixels),
    ];

    private static IEnumerable<PixelRun> Runs(Point[] pixels) =>
        pixels.Index().GroupBy(pixel => (pixel.Item.Y, pixel.Item.X - pixel.Index), pixel => pixel.Item)
            .Select(run => new PixelRun(run.Key.Y, run.First().X, run.Count()));
}
