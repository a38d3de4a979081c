using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>What an extra costs, as a multiple of the plainer call that it builds on.</summary>
internal static class ExtrasTable
{
    [Suite("extras", "Intensity, drawing and managed arrays, against the plain calls.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var result = new LabelResult();
        using Mat picture = new(), labels = new();
        LabelOptions stats = new() { Outputs = LabelOutputs.Stats },
            labelsOnly = new() { Outputs = LabelOutputs.Labels };
        Report.Table(
            $"Extras on {labeler.Device}", $"{settings.PhotoKind} 1920x1080", "Against", "That ms", "This ms",
            "Multiple", "Worst");
        Row("Stats with an 8-bit IntensityImage", "Stats only", (mask, grey) => WithIntensity(mask, grey));
        Row("Stats with a 16-bit IntensityImage", "Stats only", (mask, grey) =>
        {
            grey.ConvertTo(grey, MatType.CV_16U, 257);
            return WithIntensity(mask, grey);
        });
        Row(
            "Draw",
            "Labels only",
            (mask, _) => Race.Medians(() => labeler.Label(mask, labelsOnly, result), () => result.Draw(picture)));

        // These have no form that takes a labeler.
        Row($"out int[,], on {CclDevice.Default.Backend}", "Labels only, into a Mat", (mask, grey) => Race.Medians(
            () => GpuCv2.ConnectedComponents(mask, labels),
            () => GpuCv2.ConnectedComponents(mask, out _, PixelConnectivity.Connectivity8)));
        Row($"ConnectedComponentsEx, on {CclDevice.Default.Backend}", "Cv2's", (mask, _) => Race.Medians(
            () => Cv2.ConnectedComponentsEx(mask), () => GpuCv2.ConnectedComponentsEx(mask)));

        double[] WithIntensity(Mat mask, Mat grey)
        {
            LabelOptions intensity = stats with { IntensityImage = grey };
            return Race.Medians(() => labeler.Label(mask, stats, result), () => labeler.Label(mask, intensity, result));
        }

        void Row(string name, string against, Func<Mat, Mat, double[]> race)
        {
            List<double[]> times = [];
            foreach ((_, Mat photo) in settings.Photos)
            {
                using Mat mask = Photos.Mask(photo, 1920, 1080), grey = photo.Resize(mask.Size());
                times.Add(race(mask, grey));
            }

            double plain = Race.GeometricMean(times.Select(pair => pair[0])),
                extra = Race.GeometricMean(times.Select(pair => pair[1]));
            Report.Row(
                name, against, Report.Time(plain), Report.Time(extra), $"{extra / plain:F2}",
                $"{times.Max(pair => pair[1] / pair[0]):F2}");
        }
    }
}
