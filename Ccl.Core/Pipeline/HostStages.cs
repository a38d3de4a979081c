using Ccl.Core.Contract;
using Ccl.Core.Labeling.Cpu;
using Ccl.Core.Labeling.Volumes;
using Ccl.Core.Masks;
using Ccl.Core.Objects;
using Ccl.Core.Outputs;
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
    private ObjectStage? objects;
    private CpuVolumeBackend? volumes;

    public HostStages(BandLayout? layout = null, int? vectorBits = null)
    {
        this.vectorBits = vectorBits ?? SimdWidth.Widest;
        this.layout = layout ?? BandLayout.Default;
        Runs = new LabeledRuns(Buffers, this.layout);
        output = new OutputStage(Buffers, this.vectorBits);
    }

    public BufferSet Buffers { get; } = new();

    public LabeledRuns Runs { get; }

    private CpuVolumeBackend Volumes => volumes ??= CpuVolumeBackend.Create(
        Buffers, Runs, vectorBits, () => new RowPacker(new MaskStage(Buffers, layout, vectorBits)));

    /// <summary>Stage 1: replaces the request's image by the one that is to be labeled.</summary>
    public void Prepare(ref LabelRequest request)
    {
        if (request.MaxHoleArea > 0 || (request.Rule.IsPresent && !IsLeftToSlabs(request)))
        {
            (masks ??= new MaskStage(Buffers, layout, vectorBits)).Prepare(ref request);
        }

        if (request.Pairs && ObjectStage.IsAskedFor(request))
        {
            // Pieces and groups are numbered in raster order, whatever the algorithm.
            request.Adjacency = Adjacency.Eight;
        }
    }

    /// <summary>What stage 2 is asked, on any device.</summary>
    public static LabelRequest ForBackEnd(in LabelRequest request) =>
        ObjectStage.IsAskedFor(request) ? ObjectStage.ForBackEnd(request) : request;

    /// <summary>The runs for a GPU to label. An image's it finds as it uploads them; a volume's it is given.</summary>
    public LabeledRuns RunsForGpu(in LabelRequest request)
    {
        if (request.Stack.IsPresent)
        {
            Volumes.FindRuns(request);
        }

        return Runs;
    }

    /// <summary>Stage 2, into <see cref="Runs"/>.</summary>
    public void LabelOnCpu(in LabelRequest request)
    {
        if (request.Stack.IsPresent)
        {
            Volumes.Label(request);
        }
        else
        {
            (cpu ??= CpuBackend.Create(Buffers, vectorBits)).Label(ForBackEnd(request), Runs);
        }
    }

    /// <summary>Stage 3, from <see cref="Runs"/>. Returns the number of labels, background included.</summary>
    public int Deliver(in LabelRequest request, ILabelSink sink)
    {
        if (!request.Stack.IsPresent)
        {
            return output.Deliver(ObjectStage.IsAskedFor(request) ? Regroup(request) : Runs, request, sink);
        }

        Volumes.Measure(request);
        int count = output.Deliver(Runs, request, sink);
        if (request.WantsStats)
        {
            VolumeTableWriter.Write(Runs, count, request.MaxThreads, sink);
        }

        return count;
    }

    public void Dispose() => Buffers.Dispose();

    /// <summary>A volume's threshold is applied slice by slice, so that memory need not grow with the voxels.</summary>
    private static bool IsLeftToSlabs(in LabelRequest request) =>
        request.Stack.IsPresent && MaskStage.IsPerPixel(request.Rule);

    private LabeledRuns Regroup(in LabelRequest request) =>
        (objects ??= new ObjectStage(Buffers, layout)).Regroup(Runs, request);
}
