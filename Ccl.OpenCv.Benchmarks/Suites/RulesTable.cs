using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>One call with a <see cref="PixelRule"/>, against making the mask in OpenCV first.</summary>
internal static class RulesTable
{
    private static readonly Size Frame = new(1920, 1080);
    private static readonly string[] DuelColumns = ["One call ms", "Speed-up", "Worst"];
    private static readonly LabelOptions StatsOnly = new() { Outputs = LabelOutputs.Stats };

    [Suite("rules", "Threshold, colour range and morphology inside the call.")]
    public static void PrintUsual(Settings settings) => Print(
        settings,
        ("`Above`", Threshold),
        ("`Above`, `Open` 5x5 ellipse", photo => Threshold(photo).Then(MorphTypes.Open, MorphShapes.Ellipse, 5)),
        ("`InRange` on three channels", ColourRange),
        ("`InRange`, `Close` 15x15 square", photo => ColourRange(photo).Then(MorphTypes.Close, MorphShapes.Rect, 15)));

    [Suite("large-rules", "Rules with large elements, and on 16-bit and float images.")]
    public static void PrintLarge(Settings settings) => Print(
        settings,
        ("`Above`, `Close` 21x21 ellipse", photo => Threshold(photo).Then(MorphTypes.Close, MorphShapes.Ellipse, 21)),
        ("`Above`, `Close` 101x101 square", photo => Threshold(photo).Then(MorphTypes.Close, MorphShapes.Rect, 101)),
        ("`Above` on CV_16U", photo => Deep(photo, MatType.CV_16U, scale: 257)),
        ("`Above` on CV_32F", photo => Deep(photo, MatType.CV_32F, scale: 1 / 255.0)));

    private static void Print(Settings settings, params (string Name, Func<Mat, Job> Prepare)[] rows)
    {
        foreach (CclDevice device in settings.Devices.Where(device => device.IsHardware))
        {
            using var labeler = new ComponentLabeler(device);
            Report.Table(
                $"Rules on {device}, 1920x1080, stats only",
                ["Rule", "OpenCV's mask, then our call, ms", .. DuelColumns, "All in OpenCV ms", .. DuelColumns]);
            foreach ((string name, Func<Mat, Job> prepare) in rows)
            {
                var duels = settings.Photos.Select(photo => Time(labeler, prepare(photo.Grey), $"{name} on {photo.Name}")).ToList();
                Report.Row([name, .. Cells([.. duels.Select(pair => pair[0])]), .. Cells([.. duels.Select(pair => pair[1])])]);
            }
        }
    }

    private static string[] Cells((double Ours, double Theirs)[] duels)
    {
        double ours = Race.GeometricMean(duels.Select(duel => duel.Ours)), theirs = Race.GeometricMean(duels.Select(duel => duel.Theirs));
        double worst = duels.Min(duel => duel.Theirs / duel.Ours);
        return [Report.Time(theirs), Report.Time(ours), Report.Ratio(theirs / ours), Report.Ratio(worst)];
    }

    /// <summary>
    /// The one call against OpenCV's mask and our call, then against OpenCV alone. In a race of all three, whichever came after
    /// OpenCV's labeling would fetch the image back into the cache for the next.
    /// </summary>
    private static (double Ours, double Theirs)[] Time(ComponentLabeler labeler, Job job, string name)
    {
        using Job owned = job;
        using LabelResult fused = new(), afterMask = new();
        using var theirs = new Answer();
        using var mask = new Mat();
        LabelOptions options = StatsOnly with { Foreground = job.Rule };
        Action[] calls =
        [
            () => labeler.Label(job.Image, options, fused),
            () => labeler.Label(job.OpenCvMask(mask), StatsOnly, afterMask),
            () => Cv2.ConnectedComponentsWithStats(job.OpenCvMask(mask), theirs.Labels, theirs.Stats, theirs.Centroids),
        ];
        Array.ForEach(calls, call => call());
        foreach (LabelResult ours in (LabelResult[])[fused, afterMask])
        {
            Report.RequireSame(
                Answer.Difference(theirs.Stats, ours.Stats, "stats") ?? Answer.Difference(theirs.Centroids, ours.Centroids, "centroids"),
                name);
        }

        return [.. calls[1..].Select(rival => Race.Medians(calls[0], rival)).Select(times => (times[0], times[1]))];
    }

    private static Job Threshold(Mat photo)
    {
        Mat grey = photo.Resize(Frame);
        double level = OtsuLevel(grey);
        return new Job(grey, PixelRule.Above(level), mask => Cv2.Threshold(grey, mask, level, 255, ThresholdTypes.Binary));
    }

    private static Job Deep(Mat photo, int depth, double scale)
    {
        Mat image = photo.Resize(Frame);
        double level = (OtsuLevel(image) + 0.5) * scale;
        image.ConvertTo(image, depth, scale);

        // On these types InRange is several times as fast as Compare. No pixel equals the level, so they agree.
        var low = new Scalar(depth == MatType.CV_32F ? level : Math.Ceiling(level));
        return new Job(image, PixelRule.Above(level), mask => Cv2.InRange(image, low, new Scalar(ushort.MaxValue), mask));
    }

    /// <summary>The photographs are read grey, so a colour map gives them channels that differ.</summary>
    private static Job ColourRange(Mat photo)
    {
        using Mat grey = photo.Resize(Frame);
        using var level = new Mat(1, 1, MatType.CV_8UC1, Scalar.All(OtsuLevel(grey)));
        Mat colour = new();
        Cv2.ApplyColorMap(level, colour, ColormapTypes.Bone);
        Scalar low = Scalar.FromVec3b(colour.At<Vec3b>(0, 0)), high = Scalar.All(255);
        Cv2.ApplyColorMap(grey, colour, ColormapTypes.Bone);
        return new Job(colour, PixelRule.InRange(low, high), mask => Cv2.InRange(colour, low, high, mask));
    }

    private static double OtsuLevel(Mat grey)
    {
        using var unused = new Mat();
        return Cv2.Threshold(grey, unused, 0, 255, ThresholdTypes.Otsu);
    }

    /// <summary>An image and a rule, with the OpenCV calls that make the same mask.</summary>
    private sealed class Job(Mat image, PixelRule rule, Action<Mat> compare) : IDisposable
    {
        private (MorphTypes Operation, Mat Element)? morphology;

        public Mat Image => image;

        public PixelRule Rule { get; private set; } = rule;

        public Job Then(MorphTypes operation, MorphShapes shape, int side)
        {
            Mat element = Cv2.GetStructuringElement(shape, new Size(side, side));
            morphology = (operation, element);
            Rule = operation == MorphTypes.Open ? Rule.Open(element) : Rule.Close(element);
            return this;
        }

        public Mat OpenCvMask(Mat mask)
        {
            compare(mask);
            if (morphology is var (operation, element))
            {
                Cv2.MorphologyEx(mask, mask, operation, element);
            }

            return mask;
        }

        public void Dispose()
        {
            image.Dispose();
            morphology?.Element.Dispose();
        }
    }
}
