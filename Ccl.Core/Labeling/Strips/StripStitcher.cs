using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Outputs;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Strips;

/// <summary>
/// Joins each labeled strip to the components that are still open, and collects those that end. All that it remembers
/// is the runs of the last row and the sums of their components, which it numbers afresh after each strip.
/// </summary>
/// <remarks>
/// During a strip, its forest has a node for each open component, then one for each of the strip's that touch its first
/// or last row.
/// </remarks>
internal sealed unsafe class StripStitcher(BufferSet buffers, long minArea, long maxArea)
{
    private const int None = -1;

    private readonly RowRuns row = new(buffers);
    private readonly NativeBuffer<OpenRun> lastRow = buffers.Native<OpenRun>();
    private readonly NativeBuffer<LongSums> nodeSums = buffers.Native<LongSums>();
    private readonly NativeBuffer<int> parents = buffers.Native<int>();
    private readonly NativeBuffer<int> nodeOfLabel = buffers.Native<int>();
    private readonly NativeBuffer<int> openPlaces = buffers.Native<int>();
    private readonly NativeBuffer<StripRow> ended = buffers.Native<StripRow>();
    private int runCount;
    private int nodeCount;
    private int endedCount;

    private long Rows { get; set; }

    public void Add(LabeledRuns strip, in LabelRequest request)
    {
        int labels = TableWriter.CountLabels(strip.Tables);
        foreach (ComponentTable table in strip.Tables)
        {
            table.Number();
        }

        new Span<int>(nodeOfLabel.Reserve(labels), labels).Fill(None);
        ended.Reserve((long)endedCount + nodeCount + labels);
        strip.ShareLabels();
        row.Start(strip.Bands[0], request);
        row.Read(0);
        JoinFirstRow(strip.TableOf(0).Labels, request.Adjacency == Adjacency.Four ? 0 : 1);
        row.ReadLast(strip.Bands[^1], request);
        KeepLastRow(strip.TableOf(strip.Bands.Length - 1).Labels);
        strip.UnshareLabels();

        nodeSums.Reserve(nodeCount);
        foreach (ComponentTable table in strip.Tables)
        {
            SortOut(table);
        }

        Settle();
        Rows += request.Height;
    }

    /// <summary>Ends every open component, and starts again at row 0.</summary>
    public void Finish()
    {
        ended.Reserve((long)endedCount + nodeCount);
        runCount = 0;
        Settle();
        Rows = 0;
    }

    /// <summary>The components that have ended since they were last taken. They last until the next strip.</summary>
    public StripRows TakeEnded()
    {
        var rows = new StripRows { Rows = ended.Items, Count = endedCount };
        Bounds.Within(ended, rows.Rows, rows.Count);
        endedCount = 0;
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinFirstRow(int* labels, int reach)
    {
        int* forest = parents.Reserve((long)nodeCount + row.Count);
        OpenRun* first = lastRow.Items, last = first + runCount;
        for (nint run = 0; run < row.Count; run++)
        {
            long start = (long)row.Edges[2 * run] - reach, end = (long)row.Edges[(2 * run) + 1] + reach;
            while (first < last && first->End <= start)
            {
                first++;
            }

            for (OpenRun* above = first; above < last && above->Start < end; above++)
            {
                RunForest.Union(forest, above->Node, NodeOf(labels[row.Components[run]]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepLastRow(int* labels)
    {
        runCount = row.Count;
        parents.Reserve((long)nodeCount + runCount);
        OpenRun* runs = lastRow.Reserve(runCount);
        for (nint run = 0; run < runCount; run++)
        {
            runs[run] = new OpenRun
            {
                Start = row.Edges[2 * run],
                End = row.Edges[(2 * run) + 1],
                Node = NodeOf(labels[row.Components[run]]),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NodeOf(int label)
    {
        Bounds.Within(nodeOfLabel, nodeOfLabel.Items + label, 1);
        if (nodeOfLabel.Items[label] == None)
        {
            Bounds.Within(parents, parents.Items + nodeCount, 1);
            parents.Items[nodeCount] = nodeCount;
            nodeOfLabel.Items[label] = nodeCount++;
        }

        return nodeOfLabel.Items[label];
    }

    /// <summary>A component with no node lies wholly in the strip. The others give their sums to their nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortOut(ComponentTable table)
    {
        for (int i = 0; i < table.Count; i++)
        {
            int label = table.Labels[i];
            if (label == ComponentTable.Merged)
            {
                continue;
            }

            if (nodeOfLabel.Items[label] != None)
            {
                nodeSums.Items[nodeOfLabel.Items[label]] = new LongSums(table.Sums[i], Rows);
            }
            else if (Admits(table.Sums[i].Area))
            {
                ended.Items[endedCount++] = LongSums.ToRow(table.Sums[i], Rows);
            }
        }
    }

    /// <summary>
    /// Sums each tree, ends those that the last row does not hold, and leaves a node for each of the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle()
    {
        // Trees are numbered in the order of their roots, so each step only moves sums toward the front.
        int* forest = parents.Items;
        LongSums* sums = nodeSums.Items;
        int trees = RunForest.Flatten(forest, nodeCount);
        for (int node = 0, next = 0; node < nodeCount; node++)
        {
            if (forest[node] == next)
            {
                sums[next++] = sums[node];
            }
            else
            {
                sums[forest[node]].Add(sums[node]);
            }
        }

        int* places = openPlaces.Reserve(trees);
        new Span<int>(places, trees).Fill(None);
        Span<OpenRun> runs = new(lastRow.Items, runCount);
        foreach (ref OpenRun run in runs)
        {
            run.Node = forest[run.Node];
            places[run.Node] = 0;
        }

        nodeCount = 0;
        for (int tree = 0; tree < trees; tree++)
        {
            if (places[tree] != None)
            {
                sums[nodeCount] = sums[tree];
                places[tree] = forest[nodeCount] = nodeCount;
                nodeCount++;
            }
            else if (Admits(sums[tree].Area))
            {
                ended.Items[endedCount++] = sums[tree].ToRow();
            }
        }

        foreach (ref OpenRun run in runs)
        {
            run.Node = places[run.Node];
        }
    }

    private bool Admits(long area) => area >= minArea && area <= maxArea;

    private struct OpenRun
    {
        public int Start;
        public int End;
        public int Node;
    }
}
