using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Probes;

namespace Ccl.OpenCv.Tests.Devices;

/// <summary>What is to go wrong, and what has happened, over all openings of a device.</summary>
internal sealed class Sabotage
{
    public int LoseAt { get; set; }

    public GpuFault Loss { get; set; } = GpuFault.Lost;

    public int ExhaustAt { get; set; }

    public string SkippedKernel { get; set; }

    public Func<Kernel, Kernel> Swap { get; set; } = kernel => kernel;

    public HashSet<string> KernelsRun { get; } = [];

    public Action OnSubmit { get; set; }

    public int? MaxBufferLength { get; set; }

    public int? MaxGroupThreads { get; set; }

    public int Opened { get; set; }

    public int Closed { get; set; }

    public int Submissions { get; set; }

    public int Allocations { get; set; }
}

internal sealed class SabotagedDevice : DeviceDecorator
{
    private readonly Sabotage plan;
    private readonly Dictionary<Kernel, Kernel> swapped = [];

    public SabotagedDevice(IGpuDevice inner, Sabotage plan)
        : base(inner)
    {
        this.plan = plan;
        plan.Opened++;
    }

    public override GpuLimits Limits =>
        new(plan.MaxBufferLength ?? base.Limits.MaxBufferLength, plan.MaxGroupThreads ?? base.Limits.MaxGroupThreads);

    public override IGpuBuffer Allocate(GpuMemory memory, int length)
    {
        if (++plan.Allocations == plan.ExhaustAt)
        {
            throw new GpuFaultException(GpuFault.OutOfMemory, "ran out of memory.");
        }

        IGpuBuffer buffer = base.Allocate(memory, length);
        if (memory == GpuMemory.Device && plan.SkippedKernel is not null)
        {
            Zero(buffer, length);
        }

        return buffer;
    }

    public override void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        if (++plan.Submissions == plan.LoseAt)
        {
            throw new GpuFaultException(plan.Loss, "was unplugged.");
        }

        plan.OnSubmit?.Invoke();
        GpuCommand[] kept =
        [
            .. commands.ToArray().Where(command => command.Kernel is null || command.Kernel.Name != plan.SkippedKernel),
        ];
        foreach (ref GpuCommand command in kept.AsSpan())
        {
            if (command.Kernel is { } kernel)
            {
                plan.KernelsRun.Add(kernel.Name);
                swapped.TryAdd(kernel, plan.Swap(kernel));
                command.Kernel = swapped[kernel];
            }
        }

        base.Submit(kept);
    }

    public override void Dispose()
    {
        plan.Closed++;
        base.Dispose();
    }

    /// <summary>
    /// Later kernels follow what a skipped one left, and some wild indices crash lavapipe in spite of its bounds
    /// checks.
    /// </summary>
    private unsafe void Zero(IGpuBuffer buffer, int length)
    {
        using IGpuBuffer zeros = Inner.Allocate(GpuMemory.Upload, length);
        new Span<int>(zeros.Mapped, length).Clear();
        var list = new CommandList(Inner);
        list.Upload(zeros, buffer, length);
        list.Submit();
    }
}
