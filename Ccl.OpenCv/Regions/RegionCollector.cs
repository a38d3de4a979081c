using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Regions.Outlines;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Regions;

/// <summary>
/// Sorts the runs of numbered components by label, and measures outlines. The sort counts, which keeps each component's runs in
/// raster order. Threads share it by cutting the bands into piles, each with counts of its own.
/// </summary>
internal sealed unsafe class RegionCollector
{
    // Below this, waking a thread costs more than it saves.
    private const int RunsPerThread = 2048;

    private readonly BufferSet buffers;
    private readonly List<RunPile> piles = [];
    private readonly List<ShareMeasurer> measurers = [];
    private readonly Action<int> readPile;
    private readonly Action<int> dealPile;
    private readonly Action<int> measureShare;
    private LabeledRuns? runs;
    private RegionStore? store;
    private LabelRequest request;
    private int labelCount;
    private int pileCount;
    private int shares;

    public RegionCollector(BufferSet buffers)
    {
        this.buffers = buffers;
        readPile = ReadPile;
        dealPile = pile => piles[pile].Deal(store!.Runs);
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
        // The piles' counts together take no more room or time than the runs do.
        int threads = (int)Math.Clamp(runs!.RunCount / RunsPerThread, 1, request.MaxThreads);
        pileCount = threads == 1 ? 1 : (int)Math.Clamp(2 * runs.RunCount / labelCount, 1, runs.Bands.Length);
        while (piles.Count < pileCount)
        {
            piles.Add(new RunPile(buffers));
        }

        WorkerTeam.For(pileCount, threads, readPile);
        PlaceRuns();
        WorkerTeam.For(pileCount, threads, dealPile);
    }

    private void ReadPile(int pile)
    {
        int bands = runs!.Bands.Length;
        piles[pile].Read(runs, bands * pile / pileCount, bands * (pile + 1) / pileCount, request, labelCount);
    }

    /// <summary>Turns each pile's counts into the places of its first runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceRuns()
    {
        int** counts = stackalloc int*[pileCount];
        long total = 0;
        for (int pile = 0; pile < pileCount; pile++)
        {
            counts[pile] = piles[pile].PerLabel;
            total += piles[pile].Count;
        }

        store!.Reset(labelCount - 1, total, request.WantsOutlines);
        int[] firstRun = store.FirstRun;
        int place = firstRun[0] = 0;
        for (int label = 1; label < labelCount; label++)
        {
            for (int pile = 0; pile < pileCount; pile++)
            {
                int count = counts[pile][label];
                counts[pile][label] = place;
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
