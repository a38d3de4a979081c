using System.Diagnostics;
using Ccl.Core.Runtime;

namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>
/// How a call would spread over <see cref="Cores"/> cores. The library cuts its work for that many, and one thread
/// runs and times every item.
/// </summary>
/// <param name="Share">Measured: the part of the call that is outside every shared loop.</param>
/// <param name="SpeedUp">A model: each item goes to the first free thread; wake-ups and memory cost nothing.</param>
/// <param name="Threads">The most that any loop asked for.</param>
internal sealed record SerialShare(double Share, double SpeedUp, int Threads)
{
    public const int Cores = 16;

    public static string[] Columns => ["On one thread", "Threads", $"Modelled gain on {Cores} cores"];

    public string[] Cells => [$"{100 * Share:F0}%", $"{Threads}", Report.Ratio(SpeedUp)];

    /// <summary>The call must use only the library, whose loops it must not run from several threads.</summary>
    public static SerialShare Of(Action call)
    {
        using var limit = new ThreadLimit(Cores);
        try
        {
            List<SerialShare> calls = [];
            Race.Medians(() => calls.Add(Observe(call)));
            return new SerialShare(
                Race.Median(calls.Select(one => one.Share)),
                Race.Median(calls.Select(one => one.SpeedUp)),
                calls[^1].Threads);
        }
        finally
        {
            WorkerTeam.Observer = null;
        }
    }

    public static SerialShare Mean(IReadOnlyCollection<SerialShare> cases) => new(
        cases.Average(one => one.Share),
        Race.GeometricMean(cases.Select(one => one.SpeedUp)),
        cases.Max(one => one.Threads));

    private static SerialShare Observe(Action call)
    {
        var loops = new Loops();
        WorkerTeam.Observer = loops;
        long start = Stopwatch.GetTimestamp();
        call();
        return loops.Model(Stopwatch.GetTimestamp() - start);
    }

    private sealed class Loops : ILoopObserver
    {
        // A loop's start has its thread count, and an item's end has 0.
        private readonly List<(int Threads, long Time)> events = new(2048);

        public void LoopStarts(int threads) => events.Add((threads, Stopwatch.GetTimestamp()));

        public void ItemEnds() => events.Add((0, Stopwatch.GetTimestamp()));

        public SerialShare Model(double whole)
        {
            long shared = 0, longestThreads = 0;
            for (int i = 0; i < events.Count;)
            {
                long[] busy = new long[events[i].Threads];
                for (i++; i < events.Count && events[i].Threads == 0; i++)
                {
                    busy[Array.IndexOf(busy, busy.Min())] += events[i].Time - events[i - 1].Time;
                }

                shared += busy.Sum();
                longestThreads += busy.Max();
            }

            int threads = events.Count == 0 ? 1 : events.Max(one => one.Threads);
            return new SerialShare(1 - (shared / whole), whole / (whole - shared + longestThreads), threads);
        }
    }
}
