using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>The equivalences of all the runs of a volume, in which the slabs' trees meet across their seams.</summary>
internal sealed unsafe class VolumeForest(BufferSet buffers, SlabSet slabs)
{
    private readonly NativeBuffer<int> forest = buffers.Native<int>();

    /// <summary>Copies each slab's trees in, and returns the parents.</summary>
    public int* Gather()
    {
        forest.Reserve((long)slabs.RunCount + Vector<int>.Count);
        WorkerTeam.For(slabs.Count, slabs.Threads, new CopyIn(slabs, forest));
        return forest.Items;
    }

    /// <summary>Gives each slab's runs their components, counting from 0. Returns how many there are.</summary>
    public int Resolve()
    {
        int count = RunForest.Flatten(forest.Items, slabs.RunCount);
        WorkerTeam.For(slabs.Count, slabs.Threads, new CopyOut(slabs, forest));
        return count;
    }

    private readonly struct CopyIn(SlabSet slabs, NativeBuffer<int> forest) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            Slab slab = slabs[index];
            int first = slab.FirstNode;
            int* from = slab.Band.Nodes, to = forest.Items + first;
            nint i = 0, count = slab.Band.NodeCount;
            Bounds.Within(forest, to, count);
            for (; i + Vector<int>.Count <= count; i += Vector<int>.Count)
            {
                (Vector.Load(from + i) + new Vector<int>(first)).Store(to + i);
            }

            for (; i < count; i++)
            {
                to[i] = from[i] + first;
            }
        }
    }

    private readonly struct CopyOut(SlabSet slabs, NativeBuffer<int> forest) : IParallelBody
    {
        public void Run(int index)
        {
            RunBand band = slabs[index].Band;
            int* from = forest.Items + slabs[index].FirstNode;
            Bounds.Within(forest, from, band.NodeCount);
            new ReadOnlySpan<int>(from, band.NodeCount).CopyTo(new Span<int>(band.Nodes, band.NodeCount));
        }
    }
}
