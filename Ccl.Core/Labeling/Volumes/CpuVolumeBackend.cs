using Ccl.Core.Contract;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// The host's part of stage 2 for a volume: all of it on the CPU, and for a GPU the runs and the sums. Serves one call
/// at a time.
/// </summary>
internal abstract unsafe class CpuVolumeBackend
{
    private readonly LabeledRuns runs;
    private readonly SlabSet slabs;
    private readonly VolumeForest forest;
    private readonly VolumeMeasurer measurer;

    private CpuVolumeBackend(BufferSet buffers, LabeledRuns runs, Func<IRowPacker>? createPacker)
    {
        this.runs = runs;
        slabs = new SlabSet(buffers, runs, createPacker);
        forest = new VolumeForest(buffers, slabs);
        measurer = new VolumeMeasurer(buffers, slabs);
    }

    /// <summary>Requests may still have a rule only if there is <paramref name="createPacker"/>.</summary>
    public static CpuVolumeBackend Create(
        BufferSet buffers, LabeledRuns runs, int vectorBits, Func<IRowPacker>? createPacker = null) =>
        SimdWidth.Specialise(vectorBits, new Factory(buffers, runs, createPacker));

    /// <summary>Finds the runs, for a GPU to label.</summary>
    public void FindRuns(in LabelRequest request) => Scan(request, links: false);

    /// <summary>Links slabs in parallel, then their seams. Components are in the order of their first runs.</summary>
    public void Label(in LabelRequest request)
    {
        Scan(request, links: true);
        int* parents = forest.Gather();

        // Pairs of slabs, then pairs of pairs: the seams of one round share no tree, so they need no locks.
        for (int spacing = 1; spacing < slabs.Count; spacing *= 2)
        {
            int seams = (slabs.Count + spacing - 1) / (2 * spacing);
            WorkerTeam.For(seams, slabs.Threads, new LinkSeams(this, request, spacing, parents));
        }

        int count = forest.Resolve();
        foreach (ComponentTable table in runs.Tables)
        {
            table.Reset(count, request.RunLabelsOnly);
        }
    }

    /// <summary>Fills the table with the sums that the request needs, whichever back end labeled the runs.</summary>
    public void Measure(in LabelRequest request)
    {
        foreach (ComponentTable table in runs.Tables)
        {
            table.Reset(table.Count, request);
            if (request.NeedsSums)
            {
                measurer.Measure(table, request);
            }
        }
    }

    protected abstract void ScanSlab(Slab slab, bool links, in LabelRequest request);

    protected abstract void LinkSeam(Slab before, Slab slab, int* parents, in LabelRequest request);

    private void Scan(in LabelRequest request, bool links)
    {
        slabs.Cut(request);
        WorkerTeam.For(slabs.Count, slabs.Threads, new ScanSlabs(this, request, links));
        slabs.CountRuns(request.PixelCount);
    }

    private readonly struct ScanSlabs(CpuVolumeBackend owner, LabelRequest request, bool links) : IParallelBody
    {
        public void Run(int index) => owner.ScanSlab(owner.slabs[index], links, request);
    }

    private readonly struct LinkSeams(CpuVolumeBackend owner, LabelRequest request, int spacing, int* parents)
        : IParallelBody
    {
        public void Run(int index)
        {
            int slab = ((2 * index) + 1) * spacing;
            owner.LinkSeam(owner.slabs[slab - 1], owner.slabs[slab], parents, request);
        }
    }

    private sealed class Specialised<TSimd>(BufferSet buffers, LabeledRuns runs, Func<IRowPacker>? createPacker)
        : CpuVolumeBackend(buffers, runs, createPacker)
        where TSimd : struct, ISimd
    {
        protected override void ScanSlab(Slab slab, bool links, in LabelRequest request) =>
            SlabScanner<TSimd>.Scan(slab, links, request);

        protected override void LinkSeam(Slab before, Slab slab, int* parents, in LabelRequest request) =>
            SlabScanner<TSimd>.LinkSeam(before, slab, parents, request);
    }

    private sealed class Factory(BufferSet buffers, LabeledRuns runs, Func<IRowPacker>? createPacker)
        : ISimdFactory<CpuVolumeBackend>
    {
        public CpuVolumeBackend Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers, runs, createPacker);
    }
}
