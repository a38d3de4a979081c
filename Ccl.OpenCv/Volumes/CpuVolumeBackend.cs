using System.Numerics;
using Ccl.OpenCv.Cpu;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Volumes;

/// <summary>Stage 2 for a volume on the CPU: links slabs in parallel, then the seams between them. Serves one call at a time.</summary>
internal sealed unsafe class CpuVolumeBackend<TSimd>
    where TSimd : struct, ISimd
{
    private readonly NativeBuffer<int> forest;
    private readonly SlabSet slabs;
    private readonly Action<int> linkSlab;
    private readonly Action<int> linkSeam;
    private readonly Action<int> handOut;
    private LabelRequest request;
    private int seamSpacing;

    public CpuVolumeBackend(BufferSet buffers, SlabSet slabs)
    {
        forest = buffers.Native<int>();
        this.slabs = slabs;
        linkSlab = LinkSlab;
        linkSeam = LinkSeam;
        handOut = HandOut;
    }

    /// <summary>Gives each run its component, counting from 0 in the order of their first runs. Returns how many there are.</summary>
    public int Label(in LabelRequest volume)
    {
        request = volume;
        int* parents = forest.Reserve((long)slabs.RunCount + Vector<int>.Count);
        WorkerTeam.For(slabs.Count, slabs.Threads, linkSlab);

        // Pairs of slabs, then pairs of pairs: the seams of one round share no tree, so they need no locks.
        for (seamSpacing = 1; seamSpacing < slabs.Count; seamSpacing *= 2)
        {
            WorkerTeam.For((slabs.Count + seamSpacing - 1) / (2 * seamSpacing), slabs.Threads, linkSeam);
        }

        int count = RunForest.Flatten(parents, slabs.RunCount);
        WorkerTeam.For(slabs.Count, slabs.Threads, handOut);
        return count;
    }

    private void HandOut(int index)
    {
        RunBand band = slabs[index].Band;
        new ReadOnlySpan<int>(forest.Items + slabs[index].FirstNode, band.NodeCount).CopyTo(new Span<int>(band.Nodes, band.NodeCount));
    }

    private void LinkSlab(int index)
    {
        Slab slab = slabs[index];
        Plant(slab.FirstNode, slab.FirstNode + slab.Band.NodeCount);
        RunCursor slice = slab.FirstSlice;
        for (int z = slab.Front; z < slab.Back; z++)
        {
            bool hasBehind = z > slab.Front, keepsBehind = hasBehind && slab.Here.HoldsWholeSlice;
            if (keepsBehind)
            {
                slab.SwapWindows();
            }
            else if (hasBehind)
            {
                slab.Behind.Start(slab.LastSlice, z - 1, request);
            }

            slab.Here.Start(slice, z, request);
            while (slab.Here.Advance())
            {
                Join(slab, z, above: true, behind: keepsBehind || (hasBehind && slab.Behind.Advance()));
            }

            slab.LastSlice = slice;
            slice = slab.Here.Cursor;
        }
    }

    private void LinkSeam(int seam)
    {
        int index = ((2 * seam) + 1) * seamSpacing;
        Slab slab = slabs[index];
        slab.Behind.Start(slabs[index - 1].LastSlice, slab.Front - 1, request);
        slab.Here.Start(slab.FirstSlice, slab.Front, request);
        while (slab.Here.Advance() && slab.Behind.Advance())
        {
            Join(slab, slab.Front, above: false, behind: true);
        }
    }

    /// <summary>Stops exactly at the end, where another thread's nodes begin.</summary>
    private void Plant(int first, int end)
    {
        for (long node = RunForest.Plant(forest.Items, first, end - Vector<int>.Count); node < end; node++)
        {
            forest.Items[node] = (int)node;
        }
    }

    private void Join(Slab slab, int z, bool above, bool behind)
    {
        switch (request.MultiValued ? request.Image.ElementSize : 0)
        {
            case sizeof(byte):
                ValueLinker<TSimd, byte>.Join(slab, z, above, behind, forest.Items, request);
                break;
            case sizeof(ushort):
                ValueLinker<TSimd, ushort>.Join(slab, z, above, behind, forest.Items, request);
                break;
            case sizeof(int):
                ValueLinker<TSimd, int>.Join(slab, z, above, behind, forest.Items, request);
                break;
            default:
                MaskLinker.Join(slab, z, above, behind, forest.Items, request);
                break;
        }
    }
}
