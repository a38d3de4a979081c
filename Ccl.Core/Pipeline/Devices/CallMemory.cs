using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>The host memory of one call: that of its stages, and of a copy of its input.</summary>
internal sealed class CallMemory(HostStages stages) : IScratch
{
    private Snapshot? snapshot;

    public HostStages Stages => stages;

    public BufferSet Buffers => stages.Buffers;

    /// <summary>Comes before stage 1 if a GPU may be tried, so that every stage sees the same pixels.</summary>
    /// <remarks>
    /// The host finds a multi-valued image's runs and the device labels them. If a camera wrote to the pixels in
    /// between they would disagree, and the device would get the blame.
    /// </remarks>
    public void FreezeForGpu(ref LabelRequest request)
    {
        if (request.MultiValued)
        {
            (snapshot ??= new Snapshot(Buffers)).Take(ref request);
        }
    }
}
