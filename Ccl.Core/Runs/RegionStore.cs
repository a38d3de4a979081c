using Ccl.Core.Contract;
using Ccl.OpenCv;

namespace Ccl.Core.Runs;

/// <summary>Each component's runs, in raster order, and perhaps its outline. Component i has label i + 1.</summary>
internal sealed class RegionStore
{
    // More shares than threads, so that a late or slow thread does not hold up the call.
    private const int SharesPerThread = 8;

    // In runs: the cost of measuring a component at all, and the least work that is worth waking a thread for.
    private const int WorkPerComponent = 16, WorkPerShare = 1024;

    private PixelRun[] runs = [];
    private int[] firstRun = [0];
    private ComponentOutline[] outlines = [];

    public int Count { get; private set; }

    public bool HasOutlines { get; private set; }

    public PixelRun[] Runs => runs;

    /// <summary>Where each component's runs begin, and then where the last one's end.</summary>
    public int[] FirstRun => firstRun;

    public ComponentOutline[] Outlines => outlines;

    public ReadOnlySpan<PixelRun> RunsOf(int index) => runs.AsSpan(firstRun[index], firstRun[index + 1] - firstRun[index]);

    /// <summary>Into how many shares to cut the components, for threads to work on.</summary>
    public int CountShares(int threads) =>
        threads == 1 ? 1 : (int)Math.Clamp(WorkBefore(Count) / WorkPerShare, 1, SharesPerThread * threads);

    /// <summary>The components of one share. Shares hold about as much work each.</summary>
    public (int First, int End) Share(int share, int shares) => (FirstOfShare(share, shares), FirstOfShare(share + 1, shares));

    /// <summary>Makes room, of undefined content.</summary>
    public void Reset(int count, long runCount, bool hasOutlines)
    {
        ReusableArray.Fit(ref runs, runCount, "runs of this image");
        ReusableArray.Fit(ref firstRun, count + 1L, "components of this image");
        ReusableArray.Fit(ref outlines, hasOutlines ? count : 0, "outlines of this image");
        Count = count;
        HasOutlines = hasOutlines;
    }

    /// <summary>Keeps only the components with these ascending indices, which then count from 0 again.</summary>
    public void Keep(ReadOnlySpan<int> indices)
    {
        int next = 0;
        for (int i = 0; i < indices.Length; i++)
        {
            ReadOnlySpan<PixelRun> own = RunsOf(indices[i]);
            own.CopyTo(runs.AsSpan(next));
            firstRun[i] = next;
            next += own.Length;
            if (HasOutlines)
            {
                outlines[i] = outlines[indices[i]];
            }
        }

        Count = indices.Length;
        firstRun[Count] = next;
    }

    private long WorkBefore(int index) => firstRun[index] + ((long)WorkPerComponent * index);

    private int FirstOfShare(int share, int shares)
    {
        long work = WorkBefore(Count) * share / shares;
        int low = 0, high = Count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = WorkBefore(middle) < work ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
