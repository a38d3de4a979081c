using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Regions;

/// <summary>The runs of some neighbouring bands, in raster order, on their way to being sorted by label.</summary>
internal sealed unsafe class RunBucket(BufferSet buffers)
{
    private readonly NativeBuffer<LabeledRun> runs = buffers.Native<LabeledRun>();
    private readonly NativeBuffer<int> perLabel = buffers.Native<int>();

    public long Count { get; private set; }

    /// <summary>
    /// How many runs have each label. Before <see cref="Scatter"/>, the owner replaces each count by a place.
    /// </summary>
    public int* PerLabel => perLabel.Items;

    /// <summary>Takes the runs of the components that are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(LabeledRuns numbered, int firstBand, int endBand, in LabelRequest request, int labelCount)
    {
        new Span<int>(perLabel.Reserve(labelCount), labelCount).Clear();
        long count = 0;
        for (int index = firstBand; index < endBand; index++)
        {
            RunBand band = numbered.Bands[index];
            int* labels = numbered.TableOf(index).Labels;
            RowRuns row = band.Row;
            row.Start(band, request);
            for (int y = band.Top; y < band.Bottom; y++)
            {
                row.Read(y);
                count += Take(row, y, labels, runs.Reserve(count + row.Count) + count, PerLabel);
            }
        }

        Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(Span<PixelRun> sorted)
    {
        int* places = PerLabel;
        for (LabeledRun* run = runs.Items, end = run + Count; run < end; run++)
        {
            Bounds.Within(perLabel, places + run->Label, 1);
            sorted[places[run->Label]++] = run->Run;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint Take(RowRuns row, int y, int* labels, LabeledRun* list, int* counts)
    {
        nint kept = 0;
        int* edge = row.Edges;
        for (int* component = row.Components, end = component + row.Count; component < end; component++, edge += 2)
        {
            int label = labels[*component];
            Bounds.Within(perLabel, counts + label, 1);
            Bounds.Within(runs, list + kept, 1);
            list[kept] = new LabeledRun(new PixelRun(y, edge[0], edge[1] - edge[0]), label);
            kept += label != ComponentTable.Dropped ? 1 : 0;
            counts[label]++;
        }

        return kept;
    }

    private readonly record struct LabeledRun(PixelRun Run, int Label);
}
