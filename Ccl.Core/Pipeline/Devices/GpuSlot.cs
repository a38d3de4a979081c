using System.Diagnostics.CodeAnalysis;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>
/// One labeler's GPU through its life: opened and checked on first use, closed on a fault, and tried again after a
/// back-off. The lock guards only that state, so calls from several threads overlap.
/// </summary>
internal sealed class GpuSlot(Device device, GpuKernels kernels, bool isNamed, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan FirstBackOff = TimeSpan.FromSeconds(1), LongestBackOff = TimeSpan.FromMinutes(1);

    private readonly object gate = new();
    private Session? current;
    private (string Reason, long At)? lastFault;
    private TimeSpan backOff;
    private bool isDisposed;

    public Device Device => device;

    public long RetainedBytes => Volatile.Read(ref current)?.Backend.RetainedBytes ?? 0;

    /// <summary>Returns false if the call should go to the next device.</summary>
    public bool TryLabel(in LabelRequest request, HostStages stages, [NotNullWhen(false)] out string? reason)
    {
        if (!TryEnter(out Session? session, out reason))
        {
            return false;
        }

        try
        {
            session.Backend.Label(request, stages.RunsForGpu(request));
            lock (gate)
            {
                if (session == current)
                {
                    (lastFault, backOff) = (null, TimeSpan.Zero);
                }
            }

            return true;
        }
        catch (GpuFaultException fault)
        {
            reason = fault.Kind == GpuFault.TooLarge ? $"{device} {fault.Message}" : Fail(fault, session);
            return false;
        }
        finally
        {
            session.Release();
        }
    }

    /// <summary>A call that is under way ends first, and then frees the device.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Close();
        }
    }

    private bool TryEnter([NotNullWhen(true)] out Session? session, [NotNullWhen(false)] out string? reason)
    {
        lock (gate)
        {
            Disposal.ThrowIf(isDisposed);
            if (!isNamed && device.Health.WhyRetired is { } retired)
            {
                Close();
                reason = $"{device} {retired}";
            }
            else if (lastFault is var (why, at) && time.GetElapsedTime(at) < backOff)
            {
                reason = why;
            }
            else
            {
                reason = current is null ? Open() : null;
            }

            session = reason is null ? current!.Retain() : null;
            return reason is null;
        }
    }

    /// <summary>Returns null, or why it could not.</summary>
    private string? Open()
    {
        try
        {
            int losses = device.Health.Losses;
            current = new Session(new GpuBackend(device.Open!(), kernels, time), losses);
            if (device.IsHardware)
            {
                device.Checks.Require(current.Backend, kernels, retriesFailure: isNamed);
            }

            return null;
        }
        catch (GpuFaultException fault) when (fault.Kind != GpuFault.TooLarge)
        {
            return Fail(fault, current);
        }
        catch (GpuFaultException)
        {
            Close();
            return $"{device} cannot hold the pictures of its known-answer check.";
        }
        catch
        {
            // The next call must not find a device that has not been checked.
            Close();
            throw;
        }
    }

    private string Fail(GpuFaultException fault, Session? session)
    {
        string reason = $"{device} {fault.Message}";
        lock (gate)
        {
            // A device that would not open ran nothing, and may only be recovering from the last loss.
            if (session is not null)
            {
                device.Health.Report(fault.Kind, session.LossesAtOpening, time);
            }

            // Of the calls that meet one fault together, the first deals with it.
            if (session == current)
            {
                Close();
                BackOff(fault.Kind, reason);
            }
        }

        return isNamed
            ? throw new DeviceException(
                $"{reason} Call again to reopen it, or use CclBackend.Auto to fall back to another device.",
                fault.InnerException)
            : reason;
    }

    private void BackOff(GpuFault fault, string reason)
    {
        if (!isNamed)
        {
            // A device that miscomputes once is not trusted again.
            lastFault = (reason, time.GetTimestamp());
            backOff = fault == GpuFault.WrongAnswer
                ? TimeSpan.MaxValue
                : TimeSpan.FromTicks(Math.Clamp(2 * backOff.Ticks, FirstBackOff.Ticks, LongestBackOff.Ticks));
        }
    }

    private void Close()
    {
        current?.Release();
        current = null;
    }

    /// <summary>One opening of the device, which lasts until the slot and every call on it have let go.</summary>
    private sealed class Session(GpuBackend backend, int lossesAtOpening)
    {
        private int users = 1;

        public GpuBackend Backend => backend;

        public int LossesAtOpening => lossesAtOpening;

        public Session Retain()
        {
            Interlocked.Increment(ref users);
            return this;
        }

        public void Release()
        {
            if (Interlocked.Decrement(ref users) == 0)
            {
                backend.Dispose();
            }
        }
    }
}
