using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// Fills a volume's table from its runs, whichever back end labeled them. Components are numbered in the order in which they begin,
/// so each slab owns a stretch of the table, and no two threads write one row.
/// </summary>
internal sealed unsafe class VolumeMeasurer
{
    private readonly NativeBuffer<DepthSums> depths;
    private readonly SlabSet slabs;
    private readonly Action<int> surveySlab;
    private readonly Action<int> measureSlab;
    private LabelRequest request;
    private ComponentTable? table;

    public VolumeMeasurer(BufferSet buffers, SlabSet slabs)
    {
        depths = buffers.Native<DepthSums>();
        this.slabs = slabs;
        surveySlab = SurveySlab;
        measureSlab = MeasureSlab;
    }

    /// <summary>One for each row of the table.</summary>
    public DepthSums* Depths => depths.Items;

    public void Measure(ComponentTable output, in LabelRequest volume)
    {
        table = output;
        request = volume;
        depths.Reserve(table.Count);
        WorkerTeam.For(slabs.Count, slabs.Threads, surveySlab);
        for (int i = 1; i < slabs.Count; i++)
        {
            slabs[i].ComponentsThrough = Math.Max(slabs[i].ComponentsThrough, slabs[i - 1].ComponentsThrough);
        }

        WorkerTeam.For(slabs.Count, slabs.Threads, measureSlab);
        for (int i = 0; i < slabs.Count; i++)
        {
            foreach (ref readonly SeamTable.Entry entry in slabs[i].Crossing.Crossing)
            {
                table.Sums[entry.Component].Add(entry.Flat);
                Depths[entry.Component].Add(entry.Depth);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SurveySlab(int index)
    {
        Slab slab = slabs[index];
        int* node = slab.Band.Nodes, end = node + slab.Band.NodeCount;
        var highests = new Vector<int>(-1);
        for (; node + Vector<int>.Count <= end; node += Vector<int>.Count)
        {
            highests = Vector.Max(highests, Vector.Load(node));
        }

        int highest = -1;
        for (; node < end; node++)
        {
            highest = Math.Max(highest, *node);
        }

        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            highest = Math.Max(highest, highests[lane]);
        }

        slab.ComponentsThrough = highest + 1;
    }

    private void MeasureSlab(int index)
    {
        Slab slab = slabs[index];
        int firstOwn = index == 0 ? 0 : slabs[index - 1].ComponentsThrough, height = request.Stack.Height;
        new Span<DepthSums>(Depths + firstOwn, slab.ComponentsThrough - firstOwn).Fill(DepthSums.Empty);
        slab.Crossing.Clear();
        slab.Band.Row.Start(slab.Band, request);
        for (int z = slab.Front; z < slab.Back; z++)
        {
            MeasureSlice(slab.Band.Row, slab.Crossing, firstOwn, z, height);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MeasureSlice(RowRuns row, SeamTable crossing, int firstOwn, int z, int height)
    {
        Plane slice = request.Stack.Slice(request.Image, z);
        ComponentSums* flat = null;
        DepthSums* depth = null;
        int current = -1;
        for (int y = 0; y < height; y++)
        {
            row.Read((z * height) + y);
            int* component = row.Components;
            for (int* edge = row.Edges, end = edge + (2 * (nint)row.Count); edge < end; edge += 2, component++)
            {
                if (*component != current)
                {
                    current = *component;
                    if (current < firstOwn)
                    {
                        SeamTable.Entry* entry = crossing.Find(current);
                        flat = &entry->Flat;
                        depth = &entry->Depth;
                    }
                    else
                    {
                        flat = table!.Sums + current;
                        depth = Depths + current;
                        if (flat->Area == 0 && table.Values != null)
                        {
                            table.Values[current] = slice.ValueAt(edge[0], y);
                        }
                    }
                }

                flat->AddRun(edge[0], edge[1], y);
                depth->AddRun(edge[1] - edge[0], z);
            }
        }
    }
}
