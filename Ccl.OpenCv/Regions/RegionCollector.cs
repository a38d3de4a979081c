using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Regions.Outlines;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Regions;

/// <summary>Sorts the runs of numbered components by label, and measures outlines.</summary>
internal sealed unsafe class RegionCollector
{
    // Below this, waking a thread costs more than it saves.
    private const int RunsPerShare = 2048;

    private readonly BufferSet buffers;
    private readonly List<BandRuns> bands = [];
    private readonly List<ShareMeasurer> measurers = [];
    private readonly Action<int> readBand;
    private readonly Action<int> measureShare;
    private LabeledRuns? runs;
    private RegionStore? store;
    private LabelRequest request;
    private int shares;

    public RegionCollector(BufferSet buffers)
    {
        this.buffers = buffers;
        readBand = ReadBand;
        measureShare = MeasureShare;
    }

    public void Collect(LabeledRuns numbered, in LabelRequest image, int componentCount, RegionStore output)
    {
        runs = numbered;
        request = image;
        store = output;
        while (bands.Count < runs.Bands.Length)
        {
            bands.Add(new BandRuns(buffers));
        }

        WorkerTeam.For(runs.Bands.Length, runs.Threads, readBand);
        Sort(runs.Bands.Length, componentCount, output);
        if (request.WantsOutlines)
        {
            shares = output.CountShares(RunsPerShare, request.MaxThreads);
            while (measurers.Count < shares)
            {
                measurers.Add(buffers.Add(new ShareMeasurer()));
            }

            WorkerTeam.For(shares, request.MaxThreads, measureShare);
        }

        store = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBand(int index)
    {
        RunBand band = runs!.Bands[index];
        int* labels = runs.TableOf(index).Labels;
        RowRuns row = band.Row;
        long count = 0;
        row.Start(band, request);
        for (int y = band.Top; y < band.Bottom; y++)
        {
            row.Read(y);
            LabeledRun* list = bands[index].Runs.Reserve(count + row.Count);
            for (nint i = 0; i < row.Count; i++)
            {
                int start = row.Edges[2 * i];
                int label = labels[row.Components[i]];
                list[count] = new LabeledRun(new PixelRun(y, start, row.Edges[(2 * i) + 1] - start), label);
                count += label != ComponentTable.Dropped ? 1 : 0;
            }
        }

        bands[index].Count = count;
    }

    /// <summary>A counting sort, which keeps each component's runs in raster order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(int bandCount, int componentCount, RegionStore output)
    {
        long total = 0;
        for (int band = 0; band < bandCount; band++)
        {
            total += bands[band].Count;
        }

        output.Reset(componentCount, total, request.WantsOutlines);
        Span<int> next = output.FirstRun.AsSpan(0, componentCount + 2);
        next.Clear();
        for (int band = 0; band < bandCount; band++)
        {
            for (LabeledRun* run = bands[band].Runs.Items, end = run + bands[band].Count; run < end; run++)
            {
                next[run->Label + 1]++;
            }
        }

        for (int label = 1; label < next.Length; label++)
        {
            next[label] += next[label - 1];
        }

        // Each label's place moves on to the end of its runs, which is where the next component's begin.
        PixelRun[] sorted = output.Runs;
        for (int band = 0; band < bandCount; band++)
        {
            for (LabeledRun* run = bands[band].Runs.Items, end = run + bands[band].Count; run < end; run++)
            {
                sorted[next[run->Label]++] = run->Run;
            }
        }
    }

    private void MeasureShare(int share) => measurers[share].Measure(store!, store!.Share(share, shares));

    private readonly record struct LabeledRun(PixelRun Run, int Label);

    private sealed class BandRuns(BufferSet buffers)
    {
        public NativeBuffer<LabeledRun> Runs { get; } = buffers.Native<LabeledRun>();

        public long Count { get; set; }
    }
}
