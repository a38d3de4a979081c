using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Regions;

/// <summary>
/// Sorts the runs of numbered components by label. The sort counts, which keeps each component's runs in raster order.
/// Threads share it by cutting the bands into buckets, each with counts of its own.
/// </summary>
internal sealed unsafe class RegionCollector(BufferSet buffers)
{
    // Below this, waking a thread costs more than it saves.
    private const int RunsPerThread = 2048;

    private readonly List<RunBucket> buckets = [];

    /// <summary>Returns the regions, in memory that <paramref name="sink"/> gave.</summary>
    public RegionList Collect(LabeledRuns numbered, in LabelRequest request, int componentCount, ILabelSink sink)
    {
        // The buckets' counts together take no more room or time than the runs do.
        int labelCount = componentCount + 1;
        int threads = (int)Math.Clamp(numbered.RunCount / RunsPerThread, 1, request.MaxThreads);
        int count = threads == 1 ? 1 : (int)Math.Clamp(2 * numbered.RunCount / labelCount, 1, numbered.Bands.Length);
        while (buckets.Count < count)
        {
            buckets.Add(new RunBucket(buffers));
        }

        WorkerTeam.For(count, threads, new ReadBucket(buckets, count, numbered, request, labelCount));
        RegionList regions = PlaceRuns(count, labelCount, sink);
        WorkerTeam.For(count, threads, new ScatterBucket(buckets, regions));
        return regions;
    }

    /// <summary>Turns each bucket's counts into the places of its first runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RegionList PlaceRuns(int bucketCount, int labelCount, ILabelSink sink)
    {
        int** counts = stackalloc int*[bucketCount];
        long total = 0;
        for (int bucket = 0; bucket < bucketCount; bucket++)
        {
            counts[bucket] = buckets[bucket].PerLabel;
            total += buckets[bucket].Count;
        }

        RegionList regions = sink.OpenRegions(labelCount - 1, total);
        int place = regions.FirstRun[0] = 0;
        for (int label = 1; label < labelCount; label++)
        {
            for (int bucket = 0; bucket < bucketCount; bucket++)
            {
                int count = counts[bucket][label];
                counts[bucket][label] = place;
                place += count;
            }

            regions.FirstRun[label] = place;
        }

        Bounds.Assert(place == total);
        return regions;
    }

    private readonly struct ReadBucket(
        List<RunBucket> buckets, int count, LabeledRuns runs, LabelRequest request, int labelCount) : IParallelBody
    {
        public void Run(int index)
        {
            int bands = runs.Bands.Length;
            buckets[index].Read(runs, bands * index / count, bands * (index + 1) / count, request, labelCount);
        }
    }

    private readonly struct ScatterBucket(List<RunBucket> buckets, RegionList regions) : IParallelBody
    {
        public void Run(int index) =>
            buckets[index].Scatter(new Span<PixelRun>(regions.Runs, regions.FirstRun[regions.Count]));
    }
}
