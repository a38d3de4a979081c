using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>One case, Mat to Mat with outputs reused: OpenCV, the library and the floor, in milliseconds.</summary>
internal sealed record Duel(Case Case, double OpenCv, double Ours, double Floor)
{
    public double Ratio => OpenCv / Ours;

    public static Duel Run(ComponentLabeler labeler, Case input, bool withStats)
    {
        using Mat mask = input.Make();
        using Answer theirs = new(), ours = new();
        PixelConnectivity connectivity = input.Connectivity;
        Action call = (withStats, labeler.Device.Backend == CclBackend.Cpu && Jobs.IsDropInOnCpu) switch
        {
            (true, true) => () => ours.Count =
                GpuCv2.ConnectedComponentsWithStats(mask, ours.Labels, ours.Stats, ours.Centroids, connectivity),
            (true, false) => () => ours.Count =
                labeler.ConnectedComponentsWithStats(mask, ours.Labels, ours.Stats, ours.Centroids, connectivity),
            (false, true) => () => ours.Count = GpuCv2.ConnectedComponents(mask, ours.Labels, connectivity),
            (false, false) => () => ours.Count = labeler.ConnectedComponents(mask, ours.Labels, connectivity),
        };
        double[] medians = Benchmarks.Floor.RaceWith(
            mask,
            () => theirs.Count = withStats
                ? Cv2.ConnectedComponentsWithStats(mask, theirs.Labels, theirs.Stats, theirs.Centroids, connectivity)
                : Cv2.ConnectedComponents(mask, theirs.Labels, connectivity),
            call);
        Report.RequireSame(theirs.Difference(ours), $"{input}");
        return new Duel(input, medians[0], medians[1], medians[2]);
    }
}
