using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>One job on one mask, as OpenCV does it and as the library does.</summary>
internal abstract class RegionRace : IDisposable
{
    private const ContourApproximationModes Simple = ContourApproximationModes.ApproxSimple;

    private readonly Answer labeled = new();
    private readonly LabelResult result = new();

    public static Job External { get; } =
        new("`FindContours`, `External`", (_, mask) => new Contours(mask, RetrievalModes.External, Simple));

    public static Job Tree { get; } =
        new("`FindContours`, `Tree`", (_, mask) => new Contours(mask, RetrievalModes.Tree, Simple));

    public static Job EveryPixel { get; } = new(
        "`FindContours`, `External`, `ApproxNone`",
        (_, mask) => new Contours(mask, RetrievalModes.External, ContourApproximationModes.ApproxNone));

    public static Job IntoMats { get; } = new("`FindContours` into `Mat[]`", (_, mask) => new ContourMats(mask));

    public static Job Outline { get; } = new("`MeasureOutline`", (labeler, mask) => new Outlines(labeler, mask));

    public static IReadOnlyList<Job> Jobs { get; } =
    [
        External,
        Tree,
        Outline,
        new("`MaskOf` every component", (labeler, mask) => new Masks(labeler, mask)),
        new("`MeasurePixels`, three channels", (labeler, mask) => new Colours(labeler, mask)),
    ];

    public abstract void OpenCv();

    public abstract void Ours();

    /// <summary>Runs both sides, and gives the first way in which they differ, or null.</summary>
    public abstract string? Difference();

    public virtual void Dispose()
    {
        labeled.Dispose();
        result.Dispose();
    }

    private void LabelWithOpenCv(Mat mask) =>
        labeled.Count = Cv2.ConnectedComponentsWithStats(mask, labeled.Labels, labeled.Stats, labeled.Centroids);

    private Rect BoxOf(int label) => labeled.Stats.At<Rect>(label, 0);

    private Mat CompareInBox(int label)
    {
        using Mat box = labeled.Labels[BoxOf(label)];
        var alone = new Mat();
        Cv2.Compare(box, label, alone, CmpTypes.EQ);
        return alone;
    }

    private string? FirstDifference(Func<int, string?> ofLabel) => result.Count != labeled.Count
        ? $"{result.Count} labels, not {labeled.Count}"
        : Enumerable.Range(1, labeled.Count - 1).Select(ofLabel).FirstOrDefault(difference => difference is not null);

    internal sealed record Job(string Name, Func<ComponentLabeler, Mat, RegionRace> Prepare);

    private sealed class Contours(Mat mask, RetrievalModes mode, ContourApproximationModes method) : RegionRace
    {
        public override void OpenCv() => ContourAnswer.OpenCv(mask, mode, method);

        public override void Ours() => ContourAnswer.Ours(mask, mode, method);

        public override string? Difference() =>
            ContourAnswer.OpenCv(mask, mode, method).Difference(ContourAnswer.Ours(mask, mode, method));
    }

    /// <summary>Both sides dispose their contours, and reuse one hierarchy.</summary>
    private sealed class ContourMats(Mat mask) : RegionRace
    {
        private readonly Mat hierarchy = new();

        public override void OpenCv()
        {
            Cv2.FindContours(mask, out Mat[] contours, hierarchy, RetrievalModes.External, Simple);
            Array.ForEach(contours, contour => contour.Dispose());
        }

        public override void Ours()
        {
            GpuCv2.FindContours(mask, out Mat[] contours, hierarchy, RetrievalModes.External, Simple);
            Array.ForEach(contours, contour => contour.Dispose());
        }

        public override string? Difference()
        {
            using var expected = new Mat();
            Cv2.FindContours(mask, out Mat[] theirs, expected, RetrievalModes.External, Simple);
            GpuCv2.FindContours(mask, out Mat[] ours, hierarchy, RetrievalModes.External, Simple);
            string? difference = ours.Length != theirs.Length
                ? $"{ours.Length} contours, not {theirs.Length}"
                : theirs.Zip(ours).Prepend((First: expected, Second: hierarchy)).Where(_ => ours.Length > 0)
                    .Select(pair => Answer.Difference(pair.First, pair.Second, "contour or hierarchy"))
                    .FirstOrDefault(found => found is not null);
            Array.ForEach([.. theirs, .. ours], contour => contour.Dispose());
            return difference;
        }

        public override void Dispose()
        {
            hierarchy.Dispose();
            base.Dispose();
        }
    }

    /// <summary>
    /// OpenCV takes the cheapest mode, which skips components inside holes; the library measures those too.
    /// </summary>
    private sealed class Outlines(ComponentLabeler labeler, Mat mask) : RegionRace
    {
        private readonly LabelOptions options = new() { Outputs = LabelOutputs.Stats, MeasureOutline = true };
        private readonly List<(double Perimeter, double ConvexArea, RotatedRect Box)> measures = [];

        public override void OpenCv()
        {
            measures.Clear();
            foreach (Point[] contour in Cv2.FindContoursAsArray(mask, RetrievalModes.External, Simple))
            {
                measures.Add(
                    (Cv2.ArcLength(contour, closed: true), Cv2.ContourArea(Cv2.ConvexHull(contour)),
                        Cv2.MinAreaRect(contour)));
            }
        }

        public override void Ours() => labeler.Label(mask, options, result);

        public override string? Difference()
        {
            OpenCv();
            Ours();
            var ours = result.Components.Select(
                part => (part.Outline.Perimeter, part.Outline.ConvexArea, part.Outline.MinAreaRect));
            return measures.Except(ours).Select(missing => $"no component has {missing}").FirstOrDefault();
        }
    }

    private sealed class Masks(ComponentLabeler labeler, Mat mask) : RegionRace
    {
        private readonly LabelOptions options = new() { Outputs = LabelOutputs.Stats | LabelOutputs.Regions };

        public override void OpenCv()
        {
            LabelWithOpenCv(mask);
            for (int label = 1; label < labeled.Count; label++)
            {
                CompareInBox(label).Dispose();
            }
        }

        public override void Ours()
        {
            labeler.Label(mask, options, result);
            for (int label = 1; label < result.Count; label++)
            {
                result.MaskOf(label).Dispose();
            }
        }

        public override string? Difference()
        {
            OpenCv();
            Ours();
            return FirstDifference(label =>
            {
                using Mat theirs = CompareInBox(label), ours = result.MaskOf(label);
                return Answer.Difference(theirs, ours, $"mask of label {label}");
            });
        }
    }

    /// <summary>OpenCV finds only the mean and deviation; the library finds the range too.</summary>
    private sealed class Colours(ComponentLabeler labeler, Mat mask) : RegionRace
    {
        private readonly LabelOptions options = new() { Outputs = LabelOutputs.Regions };
        private readonly Mat image = RandomColours(mask.Size());
        private readonly List<(Scalar Mean, Scalar StdDev)> theirs = [];
        private IReadOnlyList<PixelStatistics> ours = [];

        public override void OpenCv()
        {
            LabelWithOpenCv(mask);
            theirs.Clear();
            for (int label = 1; label < labeled.Count; label++)
            {
                using Mat alone = CompareInBox(label), pixels = image[BoxOf(label)];
                Cv2.MeanStdDev(pixels, out Scalar mean, out Scalar deviation, alone);
                theirs.Add((mean, deviation));
            }
        }

        public override void Ours() => ours = labeler.Label(mask, options, result).MeasurePixels(image);

        public override string? Difference()
        {
            OpenCv();
            Ours();
            return FirstDifference(label =>
                IsClose(theirs[label - 1].Mean, ours[label - 1].Mean)
                    && IsClose(theirs[label - 1].StdDev, ours[label - 1].StdDev)
                    ? null
                    : $"the statistics of label {label}");
        }

        public override void Dispose()
        {
            image.Dispose();
            base.Dispose();
        }

        // OpenCV's deviation is the root of a difference of squares, which leaves it half of a double's digits.
        private static bool IsClose(Scalar first, Scalar second) =>
            Enumerable.Range(0, 4).All(i => Math.Abs(first[i] - second[i]) < 1e-5);

        private static Mat RandomColours(Size size)
        {
            var colours = new Mat(size, MatType.CV_8UC3);
            new RNG(1).Fill(colours, DistributionType.Uniform, Scalar.All(0), Scalar.All(256));
            return colours;
        }
    }
}
