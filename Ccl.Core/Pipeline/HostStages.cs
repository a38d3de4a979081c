using Ccl.Core.Contract;
using Ccl.Core.Labeling.Cpu;
using Ccl.Core.Masks;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Pipeline;

/// <summary>
/// All that one call does on the host, and the memory that it does it in: stage 1, the CPU's stage 2, and stage 3.
/// A GPU takes the place of <see cref="LabelOnCpu"/> alone.
/// </summary>
internal sealed class HostStages : IScratch, IDisposable
{
    private readonly int vectorBits;
    private readonly BandLayout layout;
    private readonly OutputStage output;
    private CpuBackend? cpu;
    private MaskStage? masks;
    private VolumeStages? volumes;

    public HostStages(BandLayout? layout = null, int? vectorBits = null)
    {
        this.vectorBits = vectorBits ?? SimdWidth.Widest;
        this.layout = layout ?? BandLayout.Default;
        Runs = new LabeledRuns(Buffers, this.layout);
        output = new OutputStage(Buffers, this.vectorBits);
    }

    public BufferSet Buffers { get; } = new();

    public LabeledRuns Runs { get; }

    private VolumeStages Volumes => volumes ??= VolumeStages.Create(Buffers, Runs, vectorBits);

    /// <summary>Stage 1: replaces the request's image by the one that is to be labeled.</summary>
    public void Prepare(ref LabelRequest request)
    {
        // A volume's threshold is applied slice by slice, so that memory need not grow with the voxels.
        bool isLeftToSlabs = request.Stack.IsPresent && MaskStage.IsPerPixel(request.Rule);
        if (request.MaxHoleArea > 0 || (request.Rule.IsPresent && !isLeftToSlabs))
        {
            (masks ??= new MaskStage(Buffers, layout, vectorBits)).Prepare(ref request);
        }

        if (request.Stack.IsPresent)
        {
            Volumes.Prepare(request);
        }
    }

    /// <summary>Returns the runs for a GPU to label. An image's it finds as it uploads them, but a volume's it is given.</summary>
    public LabeledRuns RunsForGpu(in LabelRequest request)
    {
        if (request.Stack.IsPresent)
        {
            Volumes.FindRuns();
        }

        return Runs;
    }

    /// <summary>Stage 2, into <see cref="Runs"/>.</summary>
    public void LabelOnCpu(in LabelRequest request)
    {
        if (request.Stack.IsPresent)
        {
            Volumes.LabelOnCpu();
        }
        else
        {
            (cpu ??= CpuBackend.Create(Buffers, vectorBits)).Label(request, Runs);
        }
    }

    /// <summary>Stage 3, from <see cref="Runs"/>. Returns the number of labels, background included.</summary>
    public int Deliver(in LabelRequest request, ILabelSink sink) =>
        request.Stack.IsPresent ? Volumes.Deliver(output, sink) : output.Deliver(Runs, request, sink);

    public void Dispose() => Buffers.Dispose();
}
