using System.Collections.Concurrent;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>Takes each call through the three stages, and chooses the device for the second.</summary>
internal sealed class DeviceRouter : IDisposable
{
    /// <summary>The CPU has labeled an image smaller than this before one submission to a GPU could return.</summary>
    public const int FewestGpuPixels = 100_000;

    private readonly DeviceChoice choice;
    private readonly GpuKernels kernels;
    private readonly TimeProvider time;
    private readonly GpuSlot?[] gpus;
    private readonly ScratchPool<HostStages> pool;
    private readonly ConcurrentDictionary<RequestKind, Autotuner>? tuners;
    private volatile int searched;
    private volatile bool isDisposed;
    private Device? lastWinner;

    public DeviceRouter(DeviceChoice choice, GpuKernels kernels, TimeProvider time)
    {
        this.choice = choice;
        this.kernels = kernels;
        this.time = time;
        gpus = new GpuSlot?[choice.Gpus.Count];
        pool = new ScratchPool<HostStages>(choice.CreateStages ?? (() => new HostStages()), time, TrimGpus);
        if (choice.IsTimed && gpus.Length > 0)
        {
            tuners = new();
        }
    }

    ~DeviceRouter() => Release();

    public Device First =>
        lastWinner ?? Enumerable.Range(0, gpus.Length).Select(Gpu).FirstOrDefault(gpu => gpu is not null)?.Device ?? Device.Cpu;

    public long RetainedBytes => pool.RetainedBytes + gpus.Sum(gpu => gpu?.RetainedBytes ?? 0);

    /// <summary>Returns the number of labels, background included.</summary>
    public int Label(ref LabelRequest request, ILabelSink sink, out Device device)
    {
        HostStages stages = pool.Rent();
        try
        {
            stages.Prepare(ref request);
            device = tuners is null ? LabelInOrder(request, stages, sink) : LabelOnFastest(request, stages, sink);
            return stages.Deliver(request, sink);
        }
        finally
        {
            pool.Return(stages);
            if (isDisposed)
            {
                // This call may have found a GPU that Dispose did not see.
                Release();
            }
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        Release();
        GC.SuppressFinalize(this);
    }

    private Device LabelInOrder(in LabelRequest request, HostStages stages, ILabelSink sink)
    {
        for (int i = 0; i < gpus.Length && (choice.IsNamed || request.PixelCount >= FewestGpuPixels); i++)
        {
            if (Gpu(i) is { } gpu && TryLabel(gpu, request, stages, sink))
            {
                return gpu.Device;
            }
        }

        stages.LabelOnCpu(request);
        return Device.Cpu;
    }

    private Device LabelOnFastest(in LabelRequest request, HostStages stages, ILabelSink sink)
    {
        Autotuner tuner = tuners!.GetOrAdd(RequestKind.Of(request), static (_, devices) => new Autotuner(devices), gpus.Length + 1);
        int candidate = tuner.Next(out bool isTimed);
        long start = time.GetTimestamp();
        Device? answered = null;
        try
        {
            if (candidate == gpus.Length)
            {
                stages.LabelOnCpu(request);
                answered = Device.Cpu;
            }
            else if (Gpu(candidate) is { } gpu && TryLabel(gpu, request, stages, sink))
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

        return answered ?? Device.Cpu;
    }

    private bool TryLabel(GpuSlot gpu, in LabelRequest request, HostStages stages, ILabelSink sink)
    {
        if (gpu.TryLabel(request, stages.RunsForGpu(request), out string? reason))
        {
            return true;
        }

        sink.NoteFallback(gpu.Device.Id, reason);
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

    private bool TrimGpus() => gpus.Aggregate(false, (holdsMuch, gpu) => (gpu?.Trim() ?? false) | holdsMuch);

    private void Release()
    {
        pool.Dispose();
        foreach (GpuSlot? gpu in gpus)
        {
            gpu?.Dispose();
        }
    }
}
