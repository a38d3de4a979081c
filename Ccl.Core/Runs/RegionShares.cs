using Ccl.Core.Contract;

namespace Ccl.Core.Runs;

/// <summary>Cuts a list of components into shares of about as much work each, for threads to work on.</summary>
internal readonly unsafe struct RegionShares
{
    // More shares than threads, so that a late or slow thread does not hold up the call.
    private const int SharesPerThread = 8;

    // In runs: the cost of measuring a component at all, and the least work that is worth waking a thread for.
    private const int WorkPerComponent = 16, WorkPerShare = 1024;

    public RegionShares(in RegionList regions, int threads)
    {
        Regions = regions;
        long most = WorkBefore(regions.Count) / WorkPerShare;
        Count = threads == 1 ? 1 : (int)Math.Clamp(most, 1, (long)SharesPerThread * threads);
    }

    public RegionList Regions { get; }

    public int Count { get; }

    /// <summary>The components of one share.</summary>
    public (int First, int End) this[int share] => (FirstOf(share), FirstOf(share + 1));

    private long WorkBefore(int index) => Regions.FirstRun[index] + ((long)WorkPerComponent * index);

    private int FirstOf(int share)
    {
        long work = WorkBefore(Regions.Count) * share / Count;
        int low = 0, high = Regions.Count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = WorkBefore(middle) < work ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
