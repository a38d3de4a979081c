using System.Diagnostics.CodeAnalysis;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>One GPU through its life: opened and checked on first use, closed on a fault, and tried again after a rest.</summary>
internal sealed class GpuSlot(Device device, GpuKernels kernels, bool isNamed, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan FirstRest = TimeSpan.FromSeconds(1), LongestRest = TimeSpan.FromMinutes(1);

    private readonly object gate = new();
    private GpuBackend? backend;
    private (string Reason, long At)? lastFault;
    private TimeSpan rest;
    private bool isDisposed;

    public Device Device => device;

    public long RetainedBytes
    {
        get
        {
            lock (gate)
            {
                return backend?.Buffers.RetainedBytes ?? 0;
            }
        }
    }

    /// <summary>Returns false if the call should go to the next device.</summary>
    public bool TryLabel(in LabelRequest request, LabeledRuns runs, [NotNullWhen(false)] out string? reason)
    {
        lock (gate)
        {
            Disposal.ThrowIf(isDisposed);
            reason = lastFault?.Reason;
            if (reason is not null && time.GetElapsedTime(lastFault!.Value.At) < rest)
            {
                return false;
            }

            try
            {
                (backend ?? Open()).Label(request, runs);
                lastFault = null;
                rest = TimeSpan.Zero;
                return true;
            }
            catch (GpuFaultException fault)
            {
                reason = $"{device} {fault.Message}";
                if (fault.Kind != GpuFault.TooLarge)
                {
                    Fail(fault, reason);
                }

                return false;
            }
        }
    }

    /// <inheritdoc cref="BufferSet.Trim()"/>
    public bool Trim()
    {
        lock (gate)
        {
            return backend?.Buffers.Trim() ?? false;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Close();
        }
    }

    private GpuBackend Open()
    {
        backend = new GpuBackend(device.Open!(), kernels);
        if (device.IsHardware)
        {
            KnownAnswerCheck.Run(backend);
        }

        return backend;
    }

    private void Fail(GpuFaultException fault, string reason)
    {
        Close();
        if (isNamed)
        {
            throw new DeviceException(
                $"{reason} Call again to reopen it, or use CclBackend.Auto to fall back to another device.", fault.InnerException);
        }

        // A device that miscomputes once is not trusted again.
        lastFault = (reason, time.GetTimestamp());
        rest = fault.Kind == GpuFault.WrongAnswer
            ? TimeSpan.MaxValue
            : TimeSpan.FromTicks(Math.Clamp(2 * rest.Ticks, FirstRest.Ticks, LongestRest.Ticks));
    }

    private void Close()
    {
        backend?.Dispose();
        backend = null;
    }
}
