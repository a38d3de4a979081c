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

    [Suite("gpu", "A frame's traffic, and its time split into upload, passes and download.")]
    public static void Print(Settings settings)
    {
        LabelOptions plain = new();
        using Mat photo = Photos.Mask(settings.Photos[0].Grey, Width, Height);
        (string Name, Mat Mask, LabelOptions Options)[] frames =
        [
            (settings.Photos[0].Name, photo, plain),
            ($"{settings.Photos[0].Name}, stats only", photo, plain with { Outputs = LabelOutputs.Stats }),
            ($"{settings.Photos[0].Name}, with selection", photo, plain with { MinArea = 50 }),
            ("50% noise", Patterns.Noise(Width, Height, 0.5), plain),
            .. PatternNames.Select(name => (name, Patterns.Named[name](Width, Height), plain)),
        ];
        var rows = frames.SelectMany(_ => Enum.GetValues<GpuKernels>(), (frame, kernels) => (frame, kernels)).ToList();
        foreach (CclDevice device in settings.Gpus)
        {
            Report.Table(
                $"Counts for a frame on {device}", "Frame", "Kernels", "Bytes up", "Bytes down", "Vulkan submissions",
                "Discrete DirectX submissions", "Dispatches", "Allocations", "Global atomics", "Longest walk");
            rows.ForEach(
                row => Report.Row([row.frame.Name, $"{row.kernels}",
                    .. Counts(device, row.kernels, row.frame.Mask, row.frame.Options)]));
            Report.Table($"Milliseconds for a frame on {Report.Title(device)}", "Frame", "Kernels", "Upload", "Passes",
                "Download", "Host",
                "Whole call, unsplit");
            rows.ForEach(row => Report.Row(
                [row.frame.Name, $"{row.kernels}", .. Times(device, row.kernels, row.frame.Mask, row.frame.Options)
                    .Select(Report.Time)]));
        }

        GpuHostTable.Print(settings);
    }

    private static string[] Counts(CclDevice device, GpuKernels kernels, Mat mask, LabelOptions options)
    {
        Traffic traffic = TrafficProbe.Measure(device, kernels, labeler => labeler.Label(mask, options));
        bool isVulkan = device.Backend == CclBackend.Vulkan;
        long?[] counts =
        [
            traffic.BytesUp, traffic.BytesDown, traffic.Submissions, traffic.PassSeries + traffic.Copies,
            traffic.Dispatches,
            traffic.Allocations,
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
