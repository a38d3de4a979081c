using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Whether the time for each pixel holds when the same mask is tiled ten times over.</summary>
internal static class ScaleTable
{
    private const int Side = 4096;

    [Suite("scale", "Time for each pixel at 17 and 168 megapixels. Takes gigabytes of memory.")]
    public static void Print(Settings settings)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table(
            $"Scaling on {labeler.Device}, with stats", "Input", "ns a pixel", "Tiled 5 by 2", "Growth",
            "Growth of the floor");

        // With both answers held, a full-sized chessboard does not fit in 24 GB.
        Case[] cases = [Case.Photos(settings.Photos, Side, Side).ElementAt(1), Case.Noise(Side, Side, 50).Last(),
            Case.Patterns(Side / 2, Side / 2)
                .First(input => input.Image.StartsWith("chess", StringComparison.Ordinal))];
        foreach (Case input in cases)
        {
            using Mat tile = input.Make();
            Duel small = Duel.Run(labeler, input, withStats: true),
            large = Duel.Run(labeler, input with { Make = () => tile.Repeat(2, 5) }, withStats: true);
            Report.Row($"{input}", $"{small.Ours * 1e6 / tile.Total():F3}", $"{large.Ours * 1e5 / tile.Total():F3}",
                $"{large.Ours / small.Ours / 10:F2}x", $"{large.Floor / small.Floor / 10:F2}x");
        }
    }
}
