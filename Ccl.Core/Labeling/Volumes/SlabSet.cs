using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>One call's slabs, one for each band, with their runs numbered straight through.</summary>
internal sealed class SlabSet(BufferSet buffers, LabeledRuns runs, Func<IRowPacker>? createPacker)
{
    private readonly List<Slab> slabs = [];

    public int Count => runs.Bands.Length;

    public int Threads => runs.Threads;

    public int RunCount => (int)runs.RunCount;

    public Slab this[int index] => slabs[index];

    /// <summary>Starts over, with the volume cut into empty slabs.</summary>
    public void Cut(in LabelRequest request)
    {
        runs.Cut(request, RunForm.Rows, sharesTable: true);
        for (int i = 0; i < Count; i++)
        {
            if (i == slabs.Count)
            {
                slabs.Add(new Slab(buffers));
            }

            Slab slab = slabs[i];
            slab.Band = runs.Bands[i];
            slab.Front = slab.Band.Top / request.Stack.Height;
            slab.Back = slab.Band.Bottom / request.Stack.Height;
            if (request.Rule.IsPresent)
            {
                slab.Packer ??= createPacker!();
            }
        }
    }

    /// <summary>Once the slabs are full, gives each its first node.</summary>
    public void CountRuns(long voxelCount)
    {
        runs.CountRuns(voxelCount);
        for (int i = 0, next = 0; i < Count; next += slabs[i++].Band.NodeCount)
        {
            slabs[i].FirstNode = next;
        }
    }
}
