using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// Fills a volume's table from its runs. Components are numbered in the order in which they begin, so each slab owns a
/// stretch of the table, and no two threads write one row.
/// </summary>
internal sealed unsafe class VolumeMeasurer(BufferSet buffers, SlabSet slabs)
{
    private readonly NativeBuffer<DepthSums> depths = buffers.Native<DepthSums>();

    public void Measure(ComponentTable table, in LabelRequest request)
    {
        table.Depths = depths.Reserve(table.Count + 1L);
        WorkerTeam.For(slabs.Count, slabs.Threads, new CountComponents(slabs));
        for (int i = 1; i < slabs.Count; i++)
        {
            slabs[i].ComponentsThrough = Math.Max(slabs[i].ComponentsThrough, slabs[i - 1].ComponentsThrough);
        }

        WorkerTeam.For(slabs.Count, slabs.Threads, new MeasureSlab(slabs, table, request));
        for (int i = 0; i < slabs.Count; i++)
        {
            foreach (ref readonly SeamTable.Entry entry in slabs[i].Crossing.Entries)
            {
                table.Sums[entry.Component].Add(entry.Flat);
                table.Depths[entry.Component].Add(entry.Depth);
            }
        }
    }

    private readonly struct CountComponents(SlabSet slabs) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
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
    }

    private readonly struct MeasureSlab(SlabSet slabs, ComponentTable table, LabelRequest request) : IParallelBody
    {
        public void Run(int index)
        {
            Slab slab = slabs[index];
            int firstOwn = index == 0 ? 0 : slabs[index - 1].ComponentsThrough;
            Bounds.Assert(firstOwn <= slab.ComponentsThrough && slab.ComponentsThrough <= table.Count);
            new Span<DepthSums>(table.Depths + firstOwn, slab.ComponentsThrough - firstOwn).Fill(DepthSums.Empty);
            slab.Crossing.Clear();
            slab.Band.Row.Start(slab.Band, request);
            for (int z = slab.Front; z < slab.Back; z++)
            {
                MeasureSlice(slab.Band.Row, slab.Crossing, firstOwn, z, request.Stack.Height);
            }
        }

        [MethodImpl(Compile.HotLoop)]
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
                    Bounds.Index(*component, table.Count);
                    Bounds.Index(edge[0], request.Width);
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
                            flat = table.Sums + current;
                            depth = table.Depths + current;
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
}
