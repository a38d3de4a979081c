using Ccl.Core.Labeling.Gpu;

namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>Counts traffic. On Vulkan it also swaps in the counting build of each shader.</summary>
internal sealed unsafe class TrafficProbe(IGpuDevice inner, bool countsAtomics) : DeviceDecorator(inner)
{
    private const int TallyLength = 2;

    private readonly Dictionary<Kernel, Kernel> counting = [];
    private readonly IGpuBuffer tally = inner.Allocate(GpuMemory.Device, TallyLength),
        zeros = inner.Allocate(GpuMemory.Upload, TallyLength), totals = inner.Allocate(GpuMemory.Readback, TallyLength);

    public Traffic Traffic { get; set; } = new();

    /// <summary>The traffic of one call in steady state.</summary>
    public static Traffic Measure(CclDevice device, GpuKernels kernels, Func<ComponentLabeler, LabelResult> call)
    {
        TrafficProbe? probe = null;
        using var labeler =
            new ComponentLabeler(
                Wrap(device, inner => probe = new TrafficProbe(inner, device.Backend == CclBackend.Vulkan)), kernels);
        call(labeler).Dispose();
        call(labeler).Dispose();
        probe!.Traffic = new Traffic();
        using LabelResult result = call(labeler);
        return result.FallbackReason is { } reason ? throw new CclDeviceException(reason) : probe.Traffic;
    }

    public override IGpuBuffer Allocate(GpuMemory memory, int length)
    {
        Traffic.Allocations++;
        return base.Allocate(memory, length);
    }

    public override void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        Traffic.Submissions++;
        bool isInSeries = false;
        foreach (GpuCommand command in commands.ToArray().Where(command => command.Kind != GpuCommandKind.Barrier))
        {
            bool isPass = command.Kind == GpuCommandKind.Dispatch;
            Traffic.BytesUp += command.Kind == GpuCommandKind.Upload ? 4L * command.Length : 0;
            Traffic.BytesDown += command.Kind == GpuCommandKind.Download ? 4L * command.Length : 0;
            Traffic.Copies += isPass ? 0 : 1;
            Traffic.Dispatches += isPass ? 1 : 0;
            Traffic.PassSeries += isPass && !isInSeries ? 1 : 0;
            isInSeries = isPass;
        }

        if (countsAtomics)
        {
            SubmitCounting(commands);
        }
        else
        {
            base.Submit(commands);
        }
    }

    public override void Dispose()
    {
        tally.Dispose();
        zeros.Dispose();
        totals.Dispose();
        base.Dispose();
    }

    private void SubmitCounting(ReadOnlySpan<GpuCommand> commands)
    {
        var list = new CommandList(Inner);
        zeros.Mapped[0] = zeros.Mapped[1] = 0;
        list.Upload(zeros, tally, TallyLength);
        foreach (GpuCommand command in commands)
        {
            if (command.Kernel is { } kernel)
            {
                counting.TryAdd(kernel, new CountingKernel(kernel));
                list.Dispatch(counting[kernel], command.Groups, [.. command.Buffers[..kernel.BufferCount], tally],
                    command.Constants);
            }
            else if (command.Kind != GpuCommandKind.Barrier)
            {
                list.Add(command);
            }
        }

        list.Download(tally, totals, TallyLength);
        list.Submit();
        Traffic.GlobalAtomics += totals.Mapped[0];
        Traffic.LongestWalk = Math.Max(Traffic.LongestWalk, totals.Mapped[1]);
    }

    private sealed class CountingKernel(Kernel plain)
        : Kernel($"Counting{plain.Name}", plain.GroupWidth, plain.GroupHeight, plain.BufferCount + 1)
    {
#if CCL_DIRECTX
        public override void Dispatch(in ComputeSharp.ComputeContext context, in GpuCommand command) =>
            throw new NotSupportedException("Counting shaders are built only for Vulkan.");
#endif
    }
}
