using System.Diagnostics;
using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>
/// One 1080p frame on each GPU, with both sets of kernels: what it asks of the device, and where its time goes.
/// </summary>
internal static class GpuTables
{
    private const int Width = 1920, Height = 1080;
    private static readonly string[] PatternNames = ["solid", "spiral", "serpentine"];
    private static readonly GpuCommandKind[] Phases =
        [GpuCommandKind.Upload, GpuCommandKind.Dispatch, GpuCommandKind.Download];

    [Suite("gpu", "A frame's traffic, its time split into upload, passes and download, and the host's share.")]
    public static void Print(Settings settings)
    {
        PrintCounts(settings);
        foreach (CclDevice device in settings.Gpus)
        {
            Report.Table(
                $"Milliseconds for a frame on {Report.Title(device)}",
                "Frame", "Kernels", "Upload", "Passes", "Download", "Host", "Whole call, unsplit");
            PrintRows(settings, (kernels, mask, options) => Times(device, kernels, mask, options).Select(Report.Time));
        }

        GpuHostTable.Print(settings);
    }

    [Suite("gpu-counts", "Only the first table of gpu: a frame's bytes, submissions, dispatches and atomics.")]
    public static void PrintCounts(Settings settings)
    {
        foreach (CclDevice device in settings.Gpus)
        {
            Report.Table(
                $"Counts for a frame on {device}", "Frame", "Kernels", "Bytes up", "Bytes down", "Vulkan submissions",
                "Discrete DirectX submissions", "Dispatches", "Allocations", "Global atomics", "Longest walk");
            PrintRows(settings, (kernels, mask, options) => Counts(device, kernels, mask, options));
        }
    }

    private static void PrintRows(Settings settings, Func<GpuKernels, Mat, LabelOptions, IEnumerable<string>> cells)
    {
        LabelOptions plain = new();
        (string name, Mat grey) = settings.Photos[0];
        using Mat photo = Photos.Mask(grey, Width, Height), noise = Patterns.Noise(Width, Height, 0.5);
        Frame(name, photo, plain);
        Frame($"{name}, stats only", photo, plain with { Outputs = LabelOutputs.Stats });
        Frame($"{name}, with selection", photo, plain with { MinArea = 50 });
        Frame("50% noise", noise, plain);
        foreach (string pattern in PatternNames)
        {
            using Mat mask = Patterns.Named[pattern](Width, Height);
            Frame(pattern, mask, plain);
        }

        void Frame(string frame, Mat mask, LabelOptions options)
        {
            foreach (GpuKernels kernels in Enum.GetValues<GpuKernels>())
            {
                Report.Row([frame, $"{kernels}", .. cells(kernels, mask, options)]);
            }
        }
    }

    private static string[] Counts(CclDevice device, GpuKernels kernels, Mat mask, LabelOptions options)
    {
        Traffic traffic = TrafficProbe.Measure(device, kernels, labeler => labeler.Label(mask, options));
        bool isVulkan = device.Backend == CclBackend.Vulkan;
        long?[] counts =
        [
            traffic.BytesUp, traffic.BytesDown, traffic.Submissions, traffic.PassSeries + traffic.Copies,
            traffic.Dispatches, traffic.Allocations,
            isVulkan ? traffic.GlobalAtomics : null, isVulkan ? traffic.LongestWalk : null,
        ];
        return [.. counts.Select(count => count is null ? "Vulkan only" : $"{count:N0}")];
    }

    private static double[] Times(CclDevice device, GpuKernels kernels, Mat mask, LabelOptions options)
    {
        Dictionary<GpuCommandKind, double> spent = [];
        List<double[]> samples = [];
        using ComponentLabeler whole = new(device, kernels),
            split = new(DeviceDecorator.Wrap(device, inner => new PhaseProbe(inner, spent)), kernels);
        using var expected = new Answer();
        using LabelResult result = split.Label(mask);
        expected.Count = Cv2.ConnectedComponentsWithStats(mask, expected.Labels, expected.Stats, expected.Centroids);
        Report.RequireSame(
            expected.Difference(result.Count, result.Labels, result.Stats, result.Centroids), $"{device}");

        double[] totals = Race.Medians(() => whole.Label(mask, options, result), () =>
        {
            spent.Clear();
            long start = Stopwatch.GetTimestamp();
            split.Label(mask, options, result);
            double host = Stopwatch.GetElapsedTime(start).TotalMilliseconds - spent.Values.Sum();
            samples.Add([.. Phases.Select(phase => spent.GetValueOrDefault(phase)), host]);
        });
        return [.. samples[0].Select((_, column) => Race.Median(samples.Select(sample => sample[column]))), totals[0]];
    }
}
