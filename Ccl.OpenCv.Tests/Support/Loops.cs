using System.Diagnostics;
using Ccl.Core.Runtime;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>Puts a test's code on the library's worker threads.</summary>
internal static class Loops
{
    public static void For(int count, int threads, Action<int> action) =>
        WorkerTeam.For(count, threads, new Body(action));

    /// <summary>No one loop is sure of a worker, so this tries until one comes. The caller never blocks here.</summary>
    public static void OnAWorker(Action action)
    {
        Thread caller = Thread.CurrentThread;
        int arrivals = 0;
        for (var clock = Stopwatch.StartNew(); arrivals == 0;)
        {
            Assert.That(clock.Elapsed.TotalSeconds, Is.LessThan(30), "No worker came.");
            TimeSpan until = clock.Elapsed + TimeSpan.FromMilliseconds(20);
            For(2, 2, _ =>
            {
                if (Thread.CurrentThread != caller && Interlocked.Increment(ref arrivals) == 1)
                {
                    action();
                }

                while (Volatile.Read(ref arrivals) == 0 && clock.Elapsed < until)
                {
                    Thread.Yield();
                }
            });
        }
    }

    private readonly struct Body(Action<int> action) : IParallelBody
    {
        public void Run(int index) => action(index);
    }
}
