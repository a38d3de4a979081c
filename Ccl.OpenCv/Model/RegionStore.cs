using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Model;

/// <summary>Each component's runs, in raster order, and perhaps its outline. Component i has label i + 1.</summary>
internal sealed class RegionStore
{
    // More shares than threads, so that a late or slow thread does not hold up the call.
    private const int SharesPerThread = 4;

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
    public int CountShares(int runsPerShare, int threads) =>
        threads == 1 ? 1 : Math.Clamp(firstRun[Count] / runsPerShare, 1, SharesPerThread * threads);

    /// <summary>The components of one share. Shares hold about as many runs each.</summary>
    public (int First, int End) Share(int share, int shares) => (FirstOfShare(share, shares), FirstOfShare(share + 1, shares));

    /// <summary>Makes room, of undefined content.</summary>
    public void Reset(int count, long runCount, bool hasOutlines)
    {
        ReusableArray.Fit(ref runs, runCount, "runs of this image");
        ReusableArray.Fit(ref firstRun, count + 2L, "components of this image");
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

    private int FirstOfShare(int share, int shares)
    {
        int found = firstRun.AsSpan(0, Count + 1).BinarySearch((int)((long)firstRun[Count] * share / shares));
        return found < 0 ? ~found : found;
    }
}
