namespace Ccl.Core.Runtime;

/// <summary>How many threads a parallel loop is worth, and how many items to cut it into.</summary>
internal static class ThreadCount
{
    /// <summary>Below this much work, the caller is done before a sleeping worker could help.</summary>
    public const int NanosecondsForTwo = 80_000;

    // The caller wakes only the first worker. One more costs a wake-up on another thread, and the seams of its items.
    private const int NanosecondsForEachMore = 20_000;

    /// <param name="nanoseconds">A rough guess at the loop's time on one desktop core.</param>
    /// <param name="maxThreads">What the caller allows.</param>
    public static int For(double nanoseconds, int maxThreads) =>
        nanoseconds < NanosecondsForTwo || maxThreads <= 1
            ? 1
            : (int)Math.Min(2 + ((nanoseconds - NanosecondsForTwo) / NanosecondsForEachMore), maxThreads);

    /// <summary>More items than threads, so that a late or slow thread does not hold up the loop.</summary>
    public static int Items(int threads) => threads == 1 ? 1 : Math.Max(threads + 6, 2 * threads);
}
