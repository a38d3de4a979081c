using System.Collections.Concurrent;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.OpenCv;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>Takes each call through the three stages, and chooses the device for the second.</summary>
internal sealed class DeviceRouter : IDisposable
{
    /// <summary>The CPU has labeled an image smaller than this before one submission to a GPU could return.</summary>
    public const int FewestGpuPixels = 100_000;

    private readonly DeviceChoice choice;
    private readonly GpuKernels kernels;
    private readonly TimeProvider time;
    private readonly Action<FallbackEventArgs> report;
    private readonly GpuSlot?[] gpus;
    private readonly ScratchPool<HostStages> pool;
    private readonly TrimTimer trimTimer;
    private readonly ConcurrentDictionary<RequestKind, Autotuner>? tuners;
    private volatile int searched;
    private volatile bool isDisposed;
    private CclDevice? lastWinner;

    public DeviceRouter(DeviceChoice choice, GpuKernels kernels, TimeProvider time, Action<FallbackEventArgs> report)
    {
        this.choice = choice;
        this.kernels = kernels;
        this.time = time;
        this.report = report;
        gpus = new GpuSlot?[choice.Gpus.Count];
        pool = new ScratchPool<HostStages>(choice.CreateStages ?? (() => new HostStages()));
        trimTimer = new TrimTimer(time, Trim);
        if (choice.IsTimed && gpus.Length > 0)
        {
            tuners = new();
        }
    }

    ~DeviceRouter() => Release();

    public CclDevice First =>
        lastWinner ?? Enumerable.Range(0, gpus.Length).Select(Gpu).FirstOrDefault(gpu => gpu is not null)?.Device ?? DeviceCatalog.Cpu;

    public long RetainedBytes => pool.RetainedBytes + gpus.Sum(gpu => gpu?.RetainedBytes ?? 0);

    public LabelOutcome Label(ref LabelRequest request, ILabelSink sink)
    {
        HostStages stages = pool.Rent();
        try
        {
            string? reasons = null;
            stages.Prepare(ref request);
            CclDevice device = tuners is null ? LabelInOrder(request, stages, ref reasons) : LabelOnFastest(request, stages, ref reasons);
            return new LabelOutcome(stages.Deliver(request, sink), device, reasons);
        }
        finally
        {
            pool.Return(stages);
            if (isDisposed)
            {
                // This call may have found a GPU that Dispose did not see.
                Release();
            }
            else
            {
                trimTimer.Schedule();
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

    private CclDevice LabelInOrder(in LabelRequest request, HostStages stages, ref string? reasons)
    {
        for (int i = 0; i < gpus.Length && (choice.IsNamed || request.PixelCount >= FewestGpuPixels); i++)
        {
            if (Gpu(i) is { } gpu && TryLabel(gpu, request, stages, ref reasons))
            {
                return gpu.Device;
            }
        }

        stages.LabelOnCpu(request);
        return DeviceCatalog.Cpu;
    }

    private CclDevice LabelOnFastest(in LabelRequest request, HostStages stages, ref string? reasons)
    {
        Autotuner tuner = tuners!.GetOrAdd(RequestKind.Of(request), static (_, devices) => new Autotuner(devices), gpus.Length + 1);
        int candidate = tuner.Next(out bool isTimed);
        long start = time.GetTimestamp();
        CclDevice? answered = null;
        try
        {
            if (candidate == gpus.Length)
            {
                stages.LabelOnCpu(request);
                answered = DeviceCatalog.Cpu;
            }
            else if (Gpu(candidate) is { } gpu && TryLabel(gpu, request, stages, ref reasons))
            {
                answered = gpu.Device;
            }
        }
        finally
        {
            if (isTimed)
            {
                tuner.Report(candidate, answered is null ? null : time.GetTimestamp() - start);
            }
        }

        if (answered is null)
        {
            tuner.Demote(candidate);
            stages.LabelOnCpu(request);
        }
        else if (!isTimed)
        {
            lastWinner = answered;
        }

        return answered ?? DeviceCatalog.Cpu;
    }

    private bool TryLabel(GpuSlot gpu, in LabelRequest request, HostStages stages, ref string? reasons)
    {
        if (gpu.TryLabel(request, stages.RunsForGpu(request), out string? reason))
        {
            return true;
        }

        reasons = reasons is null ? reason : $"{reasons} {reason}";
        report(new FallbackEventArgs(gpu.Device, reason));
        return false;
    }

    private GpuSlot? Gpu(int index)
    {
        if (index >= searched)
        {
            lock (gpus)
            {
                for (; searched <= index; searched++)
                {
                    gpus[searched] = choice.Gpus[searched]() is { } device ? new GpuSlot(device, kernels, choice.IsNamed, time) : null;
                }
            }
        }

        return gpus[index];
    }

    private bool Trim() => gpus.Aggregate(pool.Trim(), (holdsMuch, gpu) => (gpu?.Trim() ?? false) | holdsMuch);

    private void Release()
    {
        pool.Dispose();
        foreach (GpuSlot? gpu in gpus)
        {
            gpu?.Dispose();
        }
    }
}
