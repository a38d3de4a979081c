using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Benchmarks.Rivals;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>The paper's second table: 4-connected, labels only, with the mask already on the device.</summary>
internal static class PaperTable
{
    private static readonly int[] Sides = [512, 1024, 2048, 4096], SoftwareSides = [512, 1024];
    private static readonly Dictionary<Method, string> Claimed = new()
    {
        [Method.LabelEquivalence] = "5x",
        [Method.ConventionalUnionFind] = "3x",
        [Method.LineUnionFind] = "1.3x",
    };

    [Suite("paper", "The paper's comparison of GPU algorithms.")]
    public static void Print(Settings settings)
    {
        foreach (CclDevice gpu in settings.Gpus)
        {
            using IGpuDevice device = gpu.Open();
            int[] sides = gpu.IsHardware ? Sides : SoftwareSides;
            Dictionary<Method, List<double>>[] sizes =
                [.. sides.Select(side => Measure(device, settings.Photos[0].Grey, side))];
            Report.Table(
                $"Min / max / mean ms for {settings.Photos[0].Name} on {Report.Title(gpu)}",
                ["Method", .. sides.Select(side => $"{side}x{side}"), "Over the paper's method", "In the paper",
                    "Over ours"]);
            foreach (Method method in Method.All)
            {
                IEnumerable<string> cells = sizes.Select(size => size.TryGetValue(method, out List<double>? times)
                    ? $"{Report.Time(times.Min())} / {Report.Time(times.Max())} / {Report.Time(times.Average())}"
                    : "");
                Report.Row(
                    [method.Name, .. cells, Over(method, Method.Paper), Claimed.GetValueOrDefault(method, ""),
                        Over(method, Method.Ours)]);
            }

            string Over(Method method, Method other)
            {
                IEnumerable<double> ratios = sizes.Where(size => size.ContainsKey(method))
                    .Select(size => size[method].Average() / size[other].Average());
                return $"{Race.GeometricMean(ratios):F2}x";
            }
        }
    }

    private static Dictionary<Method, List<double>> Measure(IGpuDevice device, Mat grey, int side)
    {
        using Mat mask = Photos.Mask(grey, side, side);
        using var resident = new ResidentMask(device, mask);
        Method[] methods = [.. Method.All.Where(method => side <= method.LargestSide)];
        Array.ForEach(methods, method => Report.RequireSame(resident.Check(method), $"{side}x{side}"));
        return methods.Zip(Race.Milliseconds([.. methods.Select(method => (Action)(() => method.Run(resident)))]))
            .ToDictionary();
    }
}
