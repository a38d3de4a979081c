using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;
using ScottPlot;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Time against density and grain, by YACCLAB's method.</summary>
internal static class DensityPlot
{
    private const int Side = 1024;
    private static readonly int[] Grains = [1, 2, 4, 8, 16];
    private static readonly double[] Ticks = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];

    public static void Save(Settings settings, FileInfo file)
    {
        using var labeler =
            new ComponentLabeler(settings.Devices.FirstOrDefault(device => device.IsHardware) ?? settings.Devices[0]);
        using var plot = new Plot();
        double[] percents = [.. Enumerable.Range(0, 11).Select(step => 10.0 * step)];
        foreach ((int index, int grain) in Grains.Index())
        {
            Duel[] duels = [.. percents.Select(percent => Duel.Run(labeler, new Case(
                "noise", () => Patterns.Noise(Side, Side, percent / 100, grain), PixelConnectivity.Connectivity8),
                withStats: true))];
            Curve(duels.Select(duel => duel.OpenCv), LinePattern.Dashed, "");
            Curve(duels.Select(duel => duel.Ours), LinePattern.Solid, $"{grain}-pixel grain");

            void Curve(IEnumerable<double> times, LinePattern pattern, string legend)
            {
                var curve = plot.Add.ScatterLine(
                    percents, times.Select(Math.Log10).ToArray(), plot.Add.Palette.GetColor(index));
                curve.LinePattern = pattern;
                curve.LineWidth = 2;
                curve.LegendText = legend;
            }
        }

        plot.Title($"OpenCV (dashed) and {labeler.Device} (solid)\n{Side}x{Side} noise, 8-connected, with stats");
        plot.XLabel("Foreground, %");
        plot.YLabel("Milliseconds");
        plot.Axes.Left.SetTicks([.. Ticks.Select(Math.Log10)], [.. Ticks.Select(tick => $"{tick}")]);
        plot.ShowLegend(Edge.Right);
        file.Directory!.Create();
        plot.SavePng(file.FullName, 900, 520);
        Console.WriteLine($"Wrote {file}");
    }
}
