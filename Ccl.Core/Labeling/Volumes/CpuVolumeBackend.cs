using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>Stage 2 for a volume on the CPU: links slabs in parallel, then the seams between them. Serves one call at a time.</summary>
internal sealed unsafe class CpuVolumeBackend<TSimd>
    where TSimd : struct, ISimd
{
    private readonly NativeBuffer<int> forest;
    private readonly SlabSet slabs;
    private readonly Action<int> linkSlab;
    private readonly Action<int> gather;
    private readonly Action<int> linkSeam;
    private readonly Action<int> handOut;
    private LabelRequest request;
    private int seamSpacing;

    public CpuVolumeBackend(BufferSet buffers, SlabSet slabs)
    {
        forest = buffers.Native<int>();
        this.slabs = slabs;
        linkSlab = LinkSlab;
        gather = Gather;
        linkSeam = LinkSeam;
        handOut = HandOut;
    }

    /// <summary>Gives each run its component, counting from 0 in the order of their first runs. Returns how many there are.</summary>
    public int Label(in LabelRequest volume)
    {
        request = volume;
        WorkerTeam.For(slabs.Count, slabs.Threads, linkSlab);
        slabs.CountRuns(request.PixelCount);
        int* parents = forest.Reserve((long)slabs.RunCount + Vector<int>.Count);
        WorkerTeam.For(slabs.Count, slabs.Threads, gather);

        // Pairs of slabs, then pairs of pairs: the seams of one round share no tree, so they need no locks.
        for (seamSpacing = 1; seamSpacing < slabs.Count; seamSpacing *= 2)
        {
            WorkerTeam.For((slabs.Count + seamSpacing - 1) / (2 * seamSpacing), slabs.Threads, linkSeam);
        }

        int count = RunForest.Flatten(parents, slabs.RunCount);
        WorkerTeam.For(slabs.Count, slabs.Threads, handOut);
        return count;
    }

    /// <summary>Links each slice as soon as it is cut, while its voxels are in the cache. The slab's runs are numbered from 0.</summary>
    private void LinkSlab(int index)
    {
        Slab slab = slabs[index];
        RunBand band = slab.Band;
        for (int z = slab.Front; z < slab.Back; z++)
        {
            bool hasBehind = z > slab.Front, keepsBehind = hasBehind && slab.Here.HoldsWholeSlice;
            SliceStart slice = hasBehind ? new SliceStart(band.WordCount, band.NodeCount) : default;
            RunCutter<TSimd>.CutSlice(slab, z, request);
            RunForest.Plant(band.Nodes, slice.Node, band.NodeCount);
            if (keepsBehind)
            {
                slab.SwapWindows();
            }
            else if (hasBehind)
            {
                slab.Behind.Start(band, 0, slab.LastSlice, z - 1, request);
            }

            slab.Here.Start(band, 0, slice, z, request);
            while (slab.Here.Advance())
            {
                Join(slab, z, above: true, behind: keepsBehind || (hasBehind && slab.Behind.Advance()), band.Nodes);
            }

            slab.LastSlice = slice;
        }
    }

    /// <summary>Moves a slab's trees into the forest of the whole volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int index)
    {
        Slab slab = slabs[index];
        int first = slab.FirstNode;
        int* from = slab.Band.Nodes, to = forest.Items + first;
        nint i = 0, count = slab.Band.NodeCount;
        for (; i + Vector<int>.Count <= count; i += Vector<int>.Count)
        {
            (Vector.Load(from + i) + new Vector<int>(first)).Store(to + i);
        }

        for (; i < count; i++)
        {
            to[i] = from[i] + first;
        }
    }

    private void LinkSeam(int seam)
    {
        int index = ((2 * seam) + 1) * seamSpacing;
        Slab slab = slabs[index], before = slabs[index - 1];
        slab.Behind.Start(before.Band, before.FirstNode, before.LastSlice, slab.Front - 1, request);
        slab.Here.Start(slab.Band, slab.FirstNode, default, slab.Front, request);
        while (slab.Here.Advance() && slab.Behind.Advance())
        {
            Join(slab, slab.Front, above: false, behind: true, forest.Items);
        }
    }

    private void HandOut(int index)
    {
        RunBand band = slabs[index].Band;
        new ReadOnlySpan<int>(forest.Items + slabs[index].FirstNode, band.NodeCount).CopyTo(new Span<int>(band.Nodes, band.NodeCount));
    }

    private void Join(Slab slab, int z, bool above, bool behind, int* parents)
    {
        switch (request.MultiValued ? request.Image.ElementSize : 0)
        {
            case sizeof(byte):
                ValueLinker<TSimd, byte>.Join(slab, z, above, behind, parents, request);
                break;
            case sizeof(ushort):
                ValueLinker<TSimd, ushort>.Join(slab, z, above, behind, parents, request);
                break;
            case sizeof(int):
                ValueLinker<TSimd, int>.Join(slab, z, above, behind, parents, request);
                break;
            default:
                MaskLinker.Join(slab, z, above, behind, parents, request);
                break;
        }
    }
}
