using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Outputs;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects;

/// <summary>A run, from <see cref="Start"/> to the column before <see cref="End"/>, and its component.</summary>
internal struct ComponentRun
{
    public int Start;

    // These two are also read as one long.
    public int End;
    public int Y;

    /// <summary>Counts from 0, in label order.</summary>
    public int Component;
}

/// <summary>All the runs of a labeled image in raster order, whichever bands and tables its back end used.</summary>
internal sealed unsafe class RunList(BufferSet buffers)
{
    private readonly NativeBuffer<ComponentRun> runs = buffers.Native<ComponentRun>();
    private readonly NativeBuffer<int> firstOfRow = buffers.Native<int>();
    private int height;

    public ComponentRun* Runs => runs.Items;

    public int Count { get; private set; }

    public int ComponentCount { get; private set; }

    /// <summary>The first run in row <paramref name="y"/> or below it. The row may be the one after the last.</summary>
    public ComponentRun* From(int y)
    {
        Bounds.Index(y, height + 1L);
        return runs.Items + firstOfRow.Items[y];
    }

    /// <summary>
    /// Each line must be one row. Afterwards a table's entries hold labels, except for the merged ones.
    /// </summary>
    public void Read(LabeledRuns labeled, in LabelRequest request)
    {
        Bounds.Assert(labeled.Form == RunForm.Rows && !request.Pairs);
        ComponentCount = TableWriter.CountLabels(labeled.Tables) - 1;
        foreach (ComponentTable table in labeled.Tables)
        {
            table.Number();
        }

        height = request.Height;
        firstOfRow.Reserve(height + 1L);
        Count = 0;
        foreach (RunBand band in labeled.Bands)
        {
            firstOfRow.Items[band.Top] = Count;
            Count += band.NodeCount;
        }

        firstOfRow.Items[height] = Count;
        runs.Reserve(Count);
        labeled.ShareLabels();
        WorkerTeam.For(labeled.Bands.Length, labeled.Threads, new ReadBand(this, labeled, request));
        labeled.UnshareLabels();
    }

    private readonly struct ReadBand(RunList list, LabeledRuns labeled, LabelRequest request) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            RunBand band = labeled.Bands[index];
            RowRuns row = band.Row;
            int* labels = labeled.TableOf(index).Labels, firstOfRow = list.firstOfRow.Items;
            ComponentRun* first = list.Runs, next = first + firstOfRow[band.Top];
            row.Start(band, request);
            for (int y = band.Top; y < band.Bottom; y++)
            {
                firstOfRow[y] = (int)(next - first);
                row.Read(y);
                Bounds.Within(list.runs, next, row.Count);
                int* edge = row.Edges, entry = row.Components;
                for (ComponentRun* end = next + row.Count; next < end; next++, edge += 2)
                {
                    *(long*)next = *(long*)edge;
                    next->Y = y;
                    next->Component = labels[*entry++] - 1;
                }
            }
        }
    }
}
