using System.Diagnostics;
using System.Runtime;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>
/// Times calls in turns, so that each meets the same machine. Within its turn a short call first repeats untimed, so
/// its time does not depend on what it is raced against, and is the same in every table.
/// </summary>
internal static class Race
{
    private const int FewestRounds = 7, FewestSlowRounds = 3;

    // Milliseconds. A long call owes little to the caches that it finds.
    private const double Settle = 0.5, Turn = 0.8, LongCall = 10, Budget = 40, SlowRace = 400;

    // Milliseconds. The runtime recompiles hot methods only after a pause, and earlier times are of slower code.
    private const double CompilerPause = 250, LongestWarmUp = 2000;

    private static long compiledMethods;
    private static double lastCompiled;

    private static double Now => Stopwatch.GetTimestamp() * 1e3 / Stopwatch.Frequency;

    public static double[] Medians(params Action[] calls) => [.. Milliseconds(calls).Select(Median)];

    /// <summary>For each call, a time from each of its turns.</summary>
    public static List<double>[] Milliseconds(params Action[] calls)
    {
        double[] last = new double[calls.Length];
        List<double>[] times = [.. calls.Select(_ => new List<double>())];
        double began = Now;
        do
        {
            Round();
        }
        while (IsCompiling() && Now - began < LongestWarmUp);

        Array.ForEach(times, all => all.Clear());
        began = Now;
        while (Now - began < Budget || times[0].Count < (Now - began < SlowRace ? FewestRounds : FewestSlowRounds))
        {
            Round();
        }

        return times;

        void Round()
        {
            for (int i = 0; i < calls.Length; i++)
            {
                times[i].Add(last[i] = TakeTurn(calls[i], isLong: last[i] > LongCall));
            }
        }
    }

    /// <summary>Times one call.</summary>
    public static double Time(Action call)
    {
        long start = Stopwatch.GetTimestamp();
        call();
        return (Stopwatch.GetTimestamp() - start) * 1e3 / Stopwatch.Frequency;
    }

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Quantile(IEnumerable<double> values, double fraction)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(sorted.Length * fraction)];
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>Each call's geometric mean over several races.</summary>
    public static double[] GeometricMeans(IReadOnlyList<double[]> races) =>
        [.. races[0].Select((_, call) => GeometricMean(races.Select(race => race[call])))];

    private static double TakeTurn(Action call, bool isLong)
    {
        for (double until = Now + Settle; !isLong && Now < until;)
        {
            if (Time(call) is > LongCall and double first)
            {
                return first;
            }
        }

        double total = 0;
        int count = 0;
        for (; total < Turn - Settle; count++)
        {
            total += Time(call);
        }

        return total / count;
    }

    private static bool IsCompiling()
    {
        if (JitInfo.GetCompiledMethodCount() is long count && count != compiledMethods)
        {
            (compiledMethods, lastCompiled) = (count, Now);
        }

        return Now - lastCompiled < CompilerPause;
    }
}
