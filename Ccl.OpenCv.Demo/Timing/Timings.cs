using System.Diagnostics;

namespace Ccl.OpenCv.Demo.Timing;

/// <summary>The times of the latest <paramref name="capacity"/> runs of one piece of work.</summary>
internal sealed class Timings(int capacity = 10_000)
{
    private const int FewestRuns = 5, MostRuns = 51;
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(200);

    private readonly Queue<double> milliseconds = new();

    /// <summary>A median, because one run that the system interrupted would spoil a mean.</summary>
    public double MedianMilliseconds => milliseconds.Order().ElementAtOrDefault(milliseconds.Count / 2);

    /// <summary>
    /// Times one run. Before the first comes an untimed one, which pays for compiling code and allocating outputs.
    /// </summary>
    public void Measure(Action work)
    {
        if (milliseconds.Count == 0)
        {
            work();
        }

        long start = Stopwatch.GetTimestamp();
        work();
        Add(Stopwatch.GetElapsedTime(start));
    }

    /// <summary>Times enough runs for a steady median.</summary>
    public void MeasureRepeatedly(Action work)
    {
        Measure(work);
        long start = Stopwatch.GetTimestamp();
        for (int runs = 1; runs < FewestRuns || (runs < MostRuns && Stopwatch.GetElapsedTime(start) < Budget); runs++)
        {
            Measure(work);
        }
    }

    public void Add(TimeSpan time)
    {
        milliseconds.Enqueue(time.TotalMilliseconds);
        if (milliseconds.Count > capacity)
        {
            milliseconds.Dequeue();
        }
    }

    public void Clear() => milliseconds.Clear();

    public override string ToString() =>
        MedianMilliseconds < 1 ? $"{MedianMilliseconds:0.000} ms" : $"{MedianMilliseconds:0.00} ms";
}
