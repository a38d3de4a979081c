using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Splitting, joining and a volume's holes, on the CPU. Each call of ours gives labels and stats.</summary>
internal static class ObjectsTable
{
    private const int Side = 256, WordGap = 12;

    public static LabelOptions Split { get; } = new() { SplitTouching = 1 };

    public static LabelOptions Join { get; } = new() { JoinWithin = new Size(WordGap, 0) };

    [Suite("objects", "SplitTouching, JoinWithin and FillHoles in a volume. CCL_TEST_DATA names the real pictures.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        PrintSplit(labeler, settings.IsVerbose);
        PrintJoin(labeler, settings.IsVerbose);
        PrintHoles(labeler);
    }

    private static void PrintSplit(ComponentLabeler labeler, bool isVerbose)
    {
        Report.Table(
            $"SplitTouching = 1 on {labeler.Device}, against DistanceTransform, Dilate, ConnectedComponents, Watershed",
            [
                "Input", "Pieces", "OpenCV's pieces", "OpenCV ms", "Ours ms", "Speed-up",
                .. isVerbose ? SerialShare.Columns : [],
            ]);
        using var result = new LabelResult();
        using var recipe = new WatershedRecipe();
        List<double> ratios = [];
        foreach ((string name, Mat mask) in Crowds.Nuclei())
        {
            double[] times = Race.Medians(() => recipe.Run(mask), Ours);
            ratios.Add(times[0] / times[1]);
            Report.Row(
            [
                $"{name}, {mask.Cols}x{mask.Rows}", $"{result.Count - 1}", $"{recipe.Run(mask)}", Report.Time(times[0]),
                Report.Time(times[1]), Report.Ratio(ratios[^1]), .. isVerbose ? SerialShare.Of(Ours).Cells : [],
            ]);
            mask.Dispose();

            void Ours() => labeler.Label(mask, Split, result);
        }

        Report.Row("Geometric mean", "", "", "", "", Report.Ratio(Race.GeometricMean(ratios)));
    }

    private static void PrintJoin(ComponentLabeler labeler, bool isVerbose)
    {
        (string name, Mat ink) = Crowds.Text();
        Report.Table(
            $"JoinWithin on {labeler.Device}, {name} at 1080p, against Dilate and ConnectedComponentsWithStats",
            [
                "Gap", "Groups", "OpenCV ms", "Ours ms", "Speed-up", "Ours with no join, ms",
                .. isVerbose ? SerialShare.Columns : [],
            ]);
        using Mat mask = ink, dilated = new();
        using LabelResult result = new(), plain = new();
        using var theirs = new Answer();
        foreach (Size gap in (Size[])[new(WordGap, 0), new(WordGap, WordGap), new(200, 200)])
        {
            using Mat element = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(gap.Width + 1, gap.Height + 1));
            LabelOptions options = new() { JoinWithin = gap }, none = new();
            double[] times = Race.Medians(Theirs, Ours, Theirs, () => labeler.Label(mask, none, plain));
            Report.RequireSame(theirs.Count == result.Count ? null : "the number of groups", name);
            Report.Row(
            [
                $"{gap.Width}, {gap.Height}", $"{result.Count - 1}", Report.Time(times[0]), Report.Time(times[1]),
                Report.Ratio(times[0] / times[1]), Report.Time(times[3]),
                .. isVerbose ? SerialShare.Of(Ours).Cells : [],
            ]);

            void Ours() => labeler.Label(mask, options, result);

            void Theirs()
            {
                Cv2.Dilate(mask, dilated, element);
                theirs.Count = Cv2.ConnectedComponentsWithStats(dilated, theirs.Labels, theirs.Stats, theirs.Centroids);
            }
        }
    }

    private static void PrintHoles(ComponentLabeler labeler)
    {
        Report.Table(
            $"FillHoles in volumes of {Side}³ on {labeler.Device}",
            "Input", "Voxels filled", "Plain call, ms", "Filled, ms", "Multiple");
        using Mat blobs = Voxels.Blobs(Side), porous = Voxels.Porous(blobs);
        using var result = new VolumeResult();
        Row("Smooth blobs", blobs, new() { FillHoles = true });
        Row("Porous blobs", porous, new() { FillHoles = true });
        Row("Porous blobs, MaxHoleVolume = 500", porous, new() { FillHoles = true, MaxHoleVolume = 500 });
        Row("Porous blobs, MultiValued", porous, new() { FillHoles = true, MultiValued = true });

        void Row(string name, Mat volume, VolumeOptions filled)
        {
            var plain = new VolumeOptions { MultiValued = filled.MultiValued };
            double[] times = Race.Medians(
                () => labeler.Label3D(volume, plain, result), () => labeler.Label3D(volume, filled, result));
            long gained = result.Components.Sum(part => part.Volume) - Cv2.CountNonZero(volume);
            Report.Row(name, $"{gained}", Report.Time(times[0]), Report.Time(times[1]), $"{times[1] / times[0]:F2}x");
        }
    }

    /// <summary>The usual way to part touching objects with OpenCV. It keeps its Mats, and measures nothing.</summary>
    private sealed class WatershedRecipe : IDisposable
    {
        private readonly Mat element = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(11, 11));
        private readonly Mat distances = new(), highest = new(), peaks = new(), markers = new();
        private readonly Mat background = new(), colours = new();

        /// <summary>Returns the number of pieces.</summary>
        public int Run(Mat mask)
        {
            Cv2.DistanceTransform(mask, distances, DistanceTypes.L2, DistanceTransformMasks.Mask5);
            Cv2.Dilate(distances, highest, element);
            Cv2.Compare(distances, highest, peaks, CmpTypes.EQ);
            Cv2.BitwiseAnd(peaks, mask, peaks);
            int count = Cv2.ConnectedComponents(peaks, markers);
            Cv2.BitwiseNot(mask, background);
            markers.SetTo(Scalar.All(count), background);
            Cv2.CvtColor(mask, colours, ColorConversionCodes.GRAY2BGR);
            Cv2.Watershed(colours, markers);
            return count - 1;
        }

        public void Dispose() =>
            Array.ForEach([element, distances, highest, peaks, markers, background, colours], mat => mat.Dispose());
    }
}
