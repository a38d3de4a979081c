using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Devices;

/// <summary>Sends each call to the first device that can answer it, and has memory that has gone unused given back.</summary>
internal sealed class DeviceRouter : IDisposable
{
    public static readonly TimeSpan TrimPeriod = TimeSpan.FromSeconds(5);

    private readonly Lazy<GpuSlot?>[] gpus;
    private readonly CpuPool cpu;
    private readonly Action<FallbackEventArgs> report;
    private readonly ITimer trimTimer;
    private int isTrimDue;
    private volatile bool isDisposed;

    public DeviceRouter(DeviceChoice choice, GpuKernels kernels, TimeProvider time, Action<FallbackEventArgs> report)
    {
        (this.report, cpu) = (report, new CpuPool(choice.CreateCpu));
        gpus = [.. choice.Gpus.Select(find => new Lazy<GpuSlot?>(() => find() is { } device ? new GpuSlot(device, kernels, choice.IsNamed, time) : null))];

        // The timer must not keep a forgotten labeler from being finalised.
        trimTimer = time.CreateTimer(TrimIfAlive, new WeakReference<DeviceRouter>(this), Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    ~DeviceRouter() => Release();

    public CclDevice First => gpus.Select(gpu => gpu.Value?.Device).FirstOrDefault(device => device is not null) ?? DeviceCatalog.Cpu;

    public long RetainedBytes => cpu.RetainedBytes + FoundGpus.Sum(gpu => gpu.RetainedBytes);

    private IEnumerable<GpuSlot> FoundGpus => gpus.Where(gpu => gpu.IsValueCreated).Select(gpu => gpu.Value).OfType<GpuSlot>();

    public LabelOutcome Label(in LabelRequest request, ILabelSink sink)
    {
        ObjectDisposedException.ThrowIf(isDisposed, typeof(ComponentLabeler));
        try
        {
            string? reasons = null;
            foreach (Lazy<GpuSlot?> candidate in gpus)
            {
                if (candidate.Value is not { } gpu)
                {
                    continue;
                }

                if (gpu.TryLabel(request, sink, out int count, out string? reason))
                {
                    return new LabelOutcome(count, gpu.Device, reasons);
                }

                reasons = reasons is null ? reason : $"{reasons} {reason}";
                report(new FallbackEventArgs(gpu.Device, reason));
            }

            return new LabelOutcome(cpu.Label(request, sink), DeviceCatalog.Cpu, reasons);
        }
        finally
        {
            if (isDisposed)
            {
                // This call may have found a GPU that Dispose did not see.
                Release();
            }
            else
            {
                ScheduleTrim();
            }
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        trimTimer.Dispose();
        Release();
        GC.SuppressFinalize(this);
    }

    private static void TrimIfAlive(object? state)
    {
        if (((WeakReference<DeviceRouter>)state!).TryGetTarget(out DeviceRouter? router))
        {
            Volatile.Write(ref router.isTrimDue, 0);
            if (router.FoundGpus.Aggregate(router.cpu.Trim(), (holdsMuch, gpu) => gpu.Trim() | holdsMuch))
            {
                router.ScheduleTrim();
            }
        }
    }

    private void ScheduleTrim()
    {
        if (Interlocked.Exchange(ref isTrimDue, 1) == 0)
        {
            trimTimer.Change(TrimPeriod, Timeout.InfiniteTimeSpan);
        }
    }

    private void Release()
    {
        cpu.Dispose();
        foreach (GpuSlot gpu in FoundGpus)
        {
            gpu.Dispose();
        }
    }
}
