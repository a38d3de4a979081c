using Ccl.Core.Labeling.Gpu;

namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>
/// A GPU that takes no time, for one frame over and over: once told to, it submits nothing, and the host reads the
/// reply that is still in the readback buffer.
/// </summary>
internal sealed class ReplayDevice(IGpuDevice inner) : DeviceDecorator(inner)
{
    public bool Replays { get; set; }

    public int Replayed { get; private set; }

    public override IGpuBuffer Allocate(GpuMemory memory, int length) => Replays
        ? throw new InvalidOperationException("A new buffer would not hold the reply.")
        : base.Allocate(memory, length);

    public override void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        if (Replays)
        {
            Replayed++;
        }
        else
        {
            base.Submit(commands);
        }
    }
}
