using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>A sink that takes only each component's runs, for regions that the engine wants for itself.</summary>
internal sealed unsafe class RegionStore(BufferSet buffers) : ILabelSink
{
    private readonly NativeBuffer<PixelRun> runs = buffers.Native<PixelRun>();
    private readonly NativeBuffer<int> firstRun = buffers.Native<int>();

    public RegionList Regions { get; private set; }

    public LabelTargets Open(in LabelRequest request, int count) => default;

    public RegionList OpenRegions(int count, long runCount) =>
        Regions =
            new RegionList { Runs = runs.Reserve(runCount), FirstRun = firstRun.Reserve(count + 1L), Count = count };

    /// <summary>Gives a sink the components with these ascending indices, which then count from 0 again.</summary>
    public void CopyTo(ILabelSink sink, ReadOnlySpan<int> indices)
    {
        RegionList all = Regions;
        long runCount = 0;
        foreach (int index in indices)
        {
            Bounds.Index(index, all.Count);
            runCount += all.RunsOf(index).Length;
        }

        RegionList kept = sink.OpenRegions(indices.Length, runCount);
        int next = kept.FirstRun[0] = 0;
        for (int i = 0; i < indices.Length; i++)
        {
            ReadOnlySpan<PixelRun> own = all.RunsOf(indices[i]);
            own.CopyTo(new Span<PixelRun>(kept.Runs + next, own.Length));
            kept.FirstRun[i + 1] = next += own.Length;
        }
    }
}
