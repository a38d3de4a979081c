using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Volumes against the floor, which is the time to convert a mask of as many voxels to CV_32S.</summary>
internal static class VolumeTable
{
    private const int Side = 256, Growth = 10;

    private static readonly (string Name, Func<Mat> Make, VolumeOptions Options)[] Inputs =
    [
        ("Smooth blobs", () => Voxels.Blobs(Side), new()),
        ("50% noise", () => Voxels.Noise(Side, Side, Side, 0.5), new()),
        ("Cells, CV_16U", () => Voxels.Cells(Side, MatType.CV_16UC1), new() { MultiValued = true }),
        ("Cells, CV_32S", () => Voxels.Cells(Side, MatType.CV_32SC1), new() { MultiValued = true }),
    ];

    [Suite("volumes", "Volumes of 256 voxels a side, as multiples of the floor.")]
    public static void Print(Settings settings)
    {
        foreach (CclDevice device in settings.Devices)
        {
            using var labeler = new ComponentLabeler(device);
            Report.Table(
                $"Volumes of {Side}³ on {(device.Backend == CclBackend.Cpu ? device : Report.Title(device))}, as "
                    + "multiples of the floor",
                "Input", "Floor, ms", "Labels, ms", "Labels", "Labels, one thread", "Labels and stats",
                "The same, one thread",
                    "Stats alone");
            foreach ((string name, Func<Mat> make, VolumeOptions options) in Inputs)
            {
                using Mat volume = make();
                PrintRow(labeler, $"{name}, 26-connected", volume, options);
                if (settings.IsVerbose)
                {
                    PrintRow(
                        labeler,
                        $"{name}, 18-connected",
                        volume,
                        options with { Connectivity = VoxelConnectivity.Connectivity18 });
                    PrintRow(
                        labeler,
                        $"{name}, 6-connected",
                        volume,
                        options with { Connectivity = VoxelConnectivity.Connectivity6 });
                }
            }
        }
    }

    [Suite("volume-scale", "Time for each voxel at 17 and 168 megavoxels. Takes gigabytes of memory.")]
    public static void PrintScale(Settings _)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table(
            $"Scaling of volumes on {labeler.Device}, with stats",
            "Input",
            "ns a voxel",
            $"{Growth} times as deep",
            "Growth");
        foreach ((string name, Func<Mat> make, VolumeOptions options) in Inputs)
        {
            using Mat small = make(), flat = small.Reshape(1, Side * Side, Side), repeated = flat.Repeat(Growth, 1);
            using Mat large = repeated.Reshape(1, Growth * Side, Side, Side);
            using VolumeResult smallResult = new(), largeResult = new();
            double[] times =
                Race.Medians(
                    () => labeler.Label3D(small, options, smallResult),
                    () => labeler.Label3D(large, options, largeResult));
            Report.Row(name, $"{times[0] * 1e6 / small.Total():F2}", $"{times[1] * 1e6 / large.Total():F2}",
                $"{times[1] / times[0] / Growth:F2}x");
        }
    }

    private static void PrintRow(ComponentLabeler labeler, string name, Mat volume, VolumeOptions options)
    {
        using Mat mask = new(), converted = new();
        volume.ConvertTo(mask, MatType.CV_8U);
        using VolumeResult result = labeler.Label3D(volume, options);
        if (!Voxels.Of<int>(result.Labels).SequenceEqual(FloodFill.Label(volume, options))
            || result.Device != labeler.Device)
        {
            throw new InvalidDataException(
                $"The labels of {name} are not a flood fill's, or not from {labeler.Device}. {result.FallbackReason}");
        }

        VolumeOptions labels = options with { Outputs = LabelOutputs.Labels },
            stats = options with { Outputs = LabelOutputs.Stats };
        int threads = Cv2.GetNumThreads();
        double[] all = Race.Medians(Floor, Call(labels), Call(options), Call(stats));
        Cv2.SetNumThreads(1);
        double[] one = Race.Medians(Floor, Call(labels), Call(options));
        Cv2.SetNumThreads(threads);
        Report.Row(
            name,
            Report.Time(all[0]),
            Report.Time(all[1]),
            Report.Ratio(all[1] / all[0]),
            Report.Ratio(one[1] / one[0]),
            Report.Ratio(all[2] / all[0]),
            Report.Ratio(one[2] / one[0]),
            Report.Ratio(all[3] / all[0]));

        void Floor() => mask.ConvertTo(converted, MatType.CV_32S);

        Action Call(VolumeOptions wanted) => () => labeler.Label3D(volume, wanted, result);
    }
}
