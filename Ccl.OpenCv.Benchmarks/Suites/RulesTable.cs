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

    [Suite("whole-jobs", "Computed thresholds, colour conversion and motion inside the call.")]
    public static void PrintWholeJobs(Settings settings) => Print(
        settings,
        ("`AboveOtsu`", Otsu),
        ("`AtMostLocalMean(31, 10)`", photo => LocalMean(photo, blockSize: 31)),
        ("`AtMostLocalMean(101, 10)`", photo => LocalMean(photo, blockSize: 101)),
        ("`InRange`, `AfterCvtColor(BGR2HSV)`, every pixel vivid", photo => HueRange(photo, isOnGrey: false)),
        ("`InRange`, `AfterCvtColor(BGR2HSV)`, vivid things on grey", photo => HueRange(photo, isOnGrey: true)),
        ("`DiffersFrom`, `AfterCvtColor(BGR2GRAY)`, `Open` 5x5, `Within`", Motion));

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
                var duels = settings.Photos.Select(
                    photo => Time(labeler, prepare(photo.Grey), $"{name} on {photo.Name}")).ToList();
                Report.Row(
                    [name, .. Cells([.. duels.Select(pair => pair[0])]), .. Cells([.. duels.Select(pair => pair[1])])]);
            }
        }
    }

    private static string[] Cells((double Ours, double Theirs)[] duels)
    {
        double ours = Race.GeometricMean(duels.Select(duel => duel.Ours)),
            theirs = Race.GeometricMean(duels.Select(duel => duel.Theirs));
        double worst = duels.Min(duel => duel.Theirs / duel.Ours);
        return [Report.Time(theirs), Report.Time(ours), Report.Ratio(theirs / ours), Report.Ratio(worst)];
    }

    /// <summary>
    /// The one call against OpenCV's mask and our call, then against OpenCV alone. In a race of all three, whichever
    /// came after OpenCV's labeling would fetch the image back into the cache for the next.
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
                Answer.Difference(theirs.Stats, ours.Stats, "stats")
                    ?? Answer.Difference(theirs.Centroids, ours.Centroids, "centroids"),
                name);
        }

        return [.. calls[1..].Select(rival => Race.Medians(calls[0], rival)).Select(times => (times[0], times[1]))];
    }

    private static Job Threshold(Mat photo)
    {
        Mat grey = photo.Resize(Frame);
        double level = OtsuLevel(grey);
        return new Job(
            grey, PixelRule.Above(level), mask => Cv2.Threshold(grey, mask, level, 255, ThresholdTypes.Binary));
    }

    private static Job Deep(Mat photo, int depth, double scale)
    {
        Mat image = photo.Resize(Frame);
        double level = (OtsuLevel(image) + 0.5) * scale;
        image.ConvertTo(image, depth, scale);

        // On these types InRange is several times as fast as Compare. No pixel equals the level, so they agree.
        var low = new Scalar(depth == MatType.CV_32F ? level : Math.Ceiling(level));
        return new Job(
            image, PixelRule.Above(level), mask => Cv2.InRange(image, low, new Scalar(ushort.MaxValue), mask));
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

    private static Job Otsu(Mat photo)
    {
        Mat grey = photo.Resize(Frame);
        return new Job(grey, PixelRule.AboveOtsu, mask => Cv2.Threshold(grey, mask, 0, 255, ThresholdTypes.Otsu));
    }

    private static Job LocalMean(Mat photo, int blockSize)
    {
        Mat grey = photo.Resize(Frame);
        return new Job(grey, PixelRule.AtMostLocalMean(blockSize, 10), mask => Cv2.AdaptiveThreshold(
            grey, mask, 255, AdaptiveThresholdTypes.MeanC, ThresholdTypes.BinaryInv, blockSize, 10));
    }

    /// <summary>
    /// This colour map's hue falls as grey rises. All three channels have bounds, so none can be skipped.
    /// </summary>
    private static Job HueRange(Mat photo, bool isOnGrey)
    {
        using Mat grey = photo.Resize(Frame);
        using var level = new Mat(1, 1, MatType.CV_8UC1, Scalar.All(OtsuLevel(grey)));
        Mat colour = new(), hsv = new();
        Cv2.ApplyColorMap(level, colour, ColormapTypes.Jet);
        Cv2.CvtColor(colour, hsv, ColorConversionCodes.BGR2HSV);
        Scalar low = new(0, 60, 40), high = new(hsv.At<Vec3b>(0, 0).Item0, 255, 255);
        Cv2.ApplyColorMap(grey, colour, ColormapTypes.Jet);
        if (isOnGrey)
        {
            using Mat pale = grey.CvtColor(ColorConversionCodes.GRAY2BGR);
            using Mat dark = grey.Threshold(0, 255, ThresholdTypes.BinaryInv | ThresholdTypes.Otsu);
            pale.CopyTo(colour, dark);
        }

        return new Job(colour, PixelRule.InRange(low, high).AfterCvtColor(ColorConversionCodes.BGR2HSV), Compare, hsv);

        void Compare(Mat mask)
        {
            Cv2.CvtColor(colour, hsv, ColorConversionCodes.BGR2HSV);
            Cv2.InRange(hsv, low, high, mask);
        }
    }

    /// <summary>
    /// The background is the scene a little to one side. OpenCV's is grey already, as a user would keep it.
    /// </summary>
    private static Job Motion(Mat photo)
    {
        const int Shift = 12, Level = 25;
        using Mat grey = photo.Resize(new Size(Frame.Width + Shift, Frame.Height)), scene = new();
        Cv2.ApplyColorMap(grey, scene, ColormapTypes.Bone);
        Mat frame = scene.Clone(new Rect(default, Frame)),
            background = scene.Clone(new Rect(new Point(Shift, 0), Frame));
        Mat greyBackground = background.CvtColor(ColorConversionCodes.BGR2GRAY);
        Mat brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size(5, 5));
        var zone = new Mat(Frame, MatType.CV_8UC1, Scalar.All(0));
        zone.Circle(Frame.Width / 2, Frame.Height / 2, Frame.Height * 2 / 3, Scalar.All(255), thickness: -1);
        PixelRule rule = PixelRule.DiffersFrom(background, Level).AfterCvtColor(ColorConversionCodes.BGR2GRAY);
        return new Job(frame, rule.Open(brush).Within(zone), Compare, background, greyBackground, brush, zone);

        void Compare(Mat mask)
        {
            Cv2.CvtColor(frame, mask, ColorConversionCodes.BGR2GRAY);
            Cv2.Absdiff(mask, greyBackground, mask);
            Cv2.Threshold(mask, mask, Level, 255, ThresholdTypes.Binary);
            Cv2.MorphologyEx(mask, mask, MorphTypes.Open, brush);
            Cv2.BitwiseAnd(mask, zone, mask);
        }
    }

    private static double OtsuLevel(Mat grey)
    {
        using var unused = new Mat();
        return Cv2.Threshold(grey, unused, 0, 255, ThresholdTypes.Otsu);
    }

    /// <summary>An image and a rule, with the OpenCV calls that make the same mask.</summary>
    private sealed class Job(Mat image, PixelRule rule, Action<Mat> compare, params Mat[] owned) : IDisposable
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
            Array.ForEach(owned, mat => mat.Dispose());
            morphology?.Element.Dispose();
        }
    }
}
