using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Calls that give a mask and no labels, against OpenCV's recipes.</summary>
internal static class MaskTable
{
    private const int Width = 1920, Height = 1080;

    [Suite("holes", "FillHoles to a mask, against OpenCV's FloodFill recipe.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table(
            $"`FillHoles` to a mask on {labeler.Device}, {Width}x{Height}",
            "Input", "`FloodFill` recipe, ms", "`LabelOptions.FillHoles`, ms", "Speed-up", "`Apply`, ms", "Speed-up");
        Row(
            settings.PhotoKind,
            [.. settings.Photos.Select(photo => Time(labeler, Photos.Mask(photo.Grey, Width, Height)))]);
        foreach (int percent in (int[])[60, 40, 10])
        {
            Row($"{percent}% noise", [Time(labeler, Patterns.Noise(Width, Height, percent / 100.0))]);
        }

        Row("Upright stripes", [Time(labeler, Patterns.Where(Width, Height, (x, _) => x % 2 == 0))]);
    }

    private static void Row(string name, double[][] races)
    {
        double[] times = Race.GeometricMeans(races);
        Report.Row(
            name,
            Report.Time(times[0]),
            Report.Time(times[1]),
            Report.Ratio(times[0] / times[1]),
            Report.Time(times[2]),
            Report.Ratio(times[0] / times[2]));
    }

    private static double[] Time(ComponentLabeler labeler, Mat input)
    {
        using Mat mask = input, theirs = new(), applied = new();
        using Mat framed = new(Height + 2, Width + 2, MatType.CV_8UC1), inner = framed[new Rect(1, 1, Width, Height)];
        using var result = new LabelResult();
        Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Binary);
        var options = new LabelOptions { FillHoles = true, Outputs = LabelOutputs.Mask };
        PixelRule rule = PixelRule.NonZero.FillHoles();
        double[] medians = Race.Medians(
            () =>
            {
                Cv2.CopyMakeBorder(mask, framed, 1, 1, 1, 1, BorderTypes.Constant, Scalar.All(0));
                Cv2.FloodFill(framed, new Point(0, 0), Scalar.All(255));
                Cv2.BitwiseNot(inner, theirs);
                Cv2.BitwiseOr(theirs, mask, theirs);
            },
            () => labeler.Label(mask, options, result),
            () => rule.Apply(mask, applied));
        Report.RequireSame(
            Answer.Difference(theirs, result.Mask, "mask") ?? Answer.Difference(theirs, applied, "mask"), "FillHoles");
        return medians;
    }
}
