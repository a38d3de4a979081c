using System.Runtime.CompilerServices;
using Ccl.Core.Measures.Outlines;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Regions;

/// <summary>
/// Sorts the runs of numbered components by label, and measures outlines. The sort counts, which keeps each component's runs in
/// raster order. Threads share it by cutting the bands into buckets, each with counts of its own.
/// </summary>
internal sealed unsafe class RegionCollector
{
    // Below this, waking a thread costs more than it saves.
    private const int RunsPerThread = 2048;

    private readonly BufferSet buffers;
    private readonly List<RunBucket> buckets = [];
    private readonly List<ShareMeasurer> measurers = [];
    private readonly Action<int> readBucket;
    private readonly Action<int> scatterBucket;
    private readonly Action<int> measureShare;
    private LabeledRuns? runs;
    private RegionStore? store;
    private LabelRequest request;
    private int labelCount;
    private int bucketCount;
    private int shares;

    public RegionCollector(BufferSet buffers)
    {
        this.buffers = buffers;
        readBucket = ReadBucket;
        scatterBucket = bucket => buckets[bucket].Scatter(store!.Runs);
        measureShare = share => measurers[share].Measure(store!, store!.Share(share, shares));
    }

    public void Collect(LabeledRuns numbered, in LabelRequest image, int componentCount, RegionStore output)
    {
        runs = numbered;
        request = image;
        store = output;
        labelCount = componentCount + 1;
        try
        {
            Sort();
            if (request.WantsOutlines)
            {
                MeasureOutlines();
            }
        }
        finally
        {
            store = null;
        }
    }

    private void Sort()
    {
        // The buckets' counts together take no more room or time than the runs do.
        int threads = (int)Math.Clamp(runs!.RunCount / RunsPerThread, 1, request.MaxThreads);
        bucketCount = threads == 1 ? 1 : (int)Math.Clamp(2 * runs.RunCount / labelCount, 1, runs.Bands.Length);
        while (buckets.Count < bucketCount)
        {
            buckets.Add(new RunBucket(buffers));
        }

        WorkerTeam.For(bucketCount, threads, readBucket);
        PlaceRuns();
        WorkerTeam.For(bucketCount, threads, scatterBucket);
    }

    private void ReadBucket(int bucket)
    {
        int bands = runs!.Bands.Length;
        buckets[bucket].Read(runs, bands * bucket / bucketCount, bands * (bucket + 1) / bucketCount, request, labelCount);
    }

    /// <summary>Turns each bucket's counts into the places of its first runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceRuns()
    {
        int** counts = stackalloc int*[bucketCount];
        long total = 0;
        for (int bucket = 0; bucket < bucketCount; bucket++)
        {
            counts[bucket] = buckets[bucket].PerLabel;
            total += buckets[bucket].Count;
        }

        store!.Reset(labelCount - 1, total, request.WantsOutlines);
        int[] firstRun = store.FirstRun;
        int place = firstRun[0] = 0;
        for (int label = 1; label < labelCount; label++)
        {
            for (int bucket = 0; bucket < bucketCount; bucket++)
            {
                int count = counts[bucket][label];
                counts[bucket][label] = place;
                place += count;
            }

            firstRun[label] = place;
        }
    }

    private void MeasureOutlines()
    {
        shares = store!.CountShares(request.MaxThreads);
        while (measurers.Count < shares)
        {
            measurers.Add(buffers.Add(new ShareMeasurer()));
        }

        WorkerTeam.For(shares, request.MaxThreads, measureShare);
    }
}
