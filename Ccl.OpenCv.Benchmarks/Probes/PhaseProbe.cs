using System.Diagnostics;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>
/// Submits uploads, passes and downloads apart, so that each can be timed. The extra waits are counted in.
/// </summary>
internal sealed class PhaseProbe(
    IGpuDevice inner, Dictionary<GpuCommandKind, double> milliseconds) : DeviceDecorator(inner)
{
    public override void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        while (!commands.IsEmpty)
        {
            GpuCommandKind phase = commands[0].Kind;
            int length = 1;
            while (length < commands.Length
                && (commands[length].Kind == phase || commands[length].Kind == GpuCommandKind.Barrier))
            {
                length++;
            }

            long start = Stopwatch.GetTimestamp();
            base.Submit(commands[..length]);
            milliseconds[phase] =
                milliseconds.GetValueOrDefault(phase) + Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            commands = commands[length..];
        }
    }
}
