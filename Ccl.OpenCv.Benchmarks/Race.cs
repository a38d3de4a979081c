using System.Diagnostics;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>Times calls in turn, so that each meets the same machine, and none finds the caches as it left them.</summary>
internal static class Race
{
    private const int WarmUpRounds = 3, FewestRounds = 9, MostRounds = 301, WarmRepeats = 3;
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(0.4);

    public static double[] Medians(params Action[] calls) => [.. Milliseconds(calls).Select(Median)];

    /// <summary>Times the last of several repeats in each turn, so that it finds the caches as it left them.</summary>
    public static double[] WarmMedians(params Action[] calls) =>
        [.. Medians([.. calls.SelectMany(call => Enumerable.Repeat(call, WarmRepeats))]).Chunk(WarmRepeats).Select(repeats => repeats[^1])];

    public static List<double>[] Milliseconds(params Action[] calls)
    {
        List<double>[] times = [.. calls.Select(_ => new List<double>())];
        long began = Stopwatch.GetTimestamp();
        for (int round = -WarmUpRounds; round < FewestRounds || (round < MostRounds && Stopwatch.GetElapsedTime(began) < Budget); round++)
        {
            for (int i = 0; i < calls.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                calls[i]();
                times[i].Add((Stopwatch.GetTimestamp() - start) * 1e3 / Stopwatch.Frequency);
            }
        }

        return [.. times.Select(all => all[WarmUpRounds..])];
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));
}
