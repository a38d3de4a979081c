using System.Collections.Concurrent;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>Takes each call through the three stages, and chooses the device for the second.</summary>
internal sealed class DeviceRouter : IDisposable
{
    private readonly DeviceChoice choice;
    private readonly GpuKernels kernels;
    private readonly TimeProvider time;
    private readonly GpuSlot?[] gpus;
    private readonly ScratchPool<CallMemory> pool;
    private readonly ConcurrentDictionary<RequestKind, Autotuner>? tuners;
    private readonly GpuGain? gain;
    private volatile int searched;
    private volatile bool isDisposed;
    private Device? lastWinner;

    public DeviceRouter(DeviceChoice choice, GpuKernels kernels, TimeProvider time)
    {
        this.choice = choice;
        this.kernels = kernels;
        this.time = time;
        gpus = new GpuSlot?[choice.Gpus.Count];
        pool = new ScratchPool<CallMemory>(
            () => new CallMemory(choice.CreateStages?.Invoke() ?? new HostStages()), time);
        if (choice.IsTimed && gpus.Length > 0)
        {
            tuners = new();
        }
        else if (!choice.IsNamed && gpus.Length > 0)
        {
            gain = new GpuGain();
        }
    }

    ~DeviceRouter() => Release();

    public Device First =>
        lastWinner
            ?? Enumerable.Range(0, gpus.Length).Select(Gpu)
                .FirstOrDefault(gpu => gpu is not null)?.Device ?? Device.Cpu;

    public long RetainedBytes => pool.RetainedBytes + gpus.Sum(gpu => gpu?.RetainedBytes ?? 0);

    /// <summary>Returns the number of labels, background included.</summary>
    public int Label(ref LabelRequest request, ILabelSink sink, out Device device)
    {
        CallMemory memory = pool.Rent();
        try
        {
            return tuners is null
                ? LabelInOrder(ref request, memory, sink, out device)
                : LabelOnFastest(ref request, memory, sink, out device);
        }
        finally
        {
            pool.Return(memory);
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

    private static bool TryLabel(GpuSlot gpu, in LabelRequest request, HostStages stages, ILabelSink sink)
    {
        if (gpu.TryLabel(HostStages.ForBackEnd(request), stages, out string? reason))
        {
            return true;
        }

        sink.NoteFallback(gpu.Device.Id, reason);
        return false;
    }

    private int LabelInOrder(ref LabelRequest request, CallMemory memory, ILabelSink sink, out Device device)
    {
        HostStages stages = memory.Stages;
        bool triesGpus = gpus.Length != 0 && (gain?.IsPossible(HostStages.ForBackEnd(request)) ?? true);
        if (triesGpus)
        {
            memory.FreezeForGpu(ref request);
        }

        stages.Prepare(ref request);
        Device? answered = triesGpus ? TryEachGpu(request, stages, sink) : null;
        if (answered is null)
        {
            stages.LabelOnCpu(request);
        }

        gain?.Note(HostStages.ForBackEnd(request), stages.Runs);
        device = answered ?? Device.Cpu;
        return stages.Deliver(request, sink);
    }

    private Device? TryEachGpu(in LabelRequest request, HostStages stages, ILabelSink sink)
    {
        for (int i = 0; i < gpus.Length; i++)
        {
            if (Gpu(i) is { } gpu && TryLabel(gpu, request, stages, sink))
            {
                return gpu.Device;
            }
        }

        return null;
    }

    /// <summary>Stage 3 is timed too, because the CPU back end leaves some of its work to it.</summary>
    private int LabelOnFastest(ref LabelRequest request, CallMemory memory, ILabelSink sink, out Device device)
    {
        HostStages stages = memory.Stages;
        Autotuner tuner = tuners!.GetOrAdd(RequestKind.Of(request), static (_, all) => new(all), gpus.Length + 1);
        int candidate = tuner.Next(out bool isTimed);
        long? elapsed = null;
        try
        {
            GpuSlot? gpu = candidate == gpus.Length ? null : Gpu(candidate);
            long start = time.GetTimestamp();
            if (gpu is not null)
            {
                memory.FreezeForGpu(ref request);
            }

            // Stage 1 is the same on every device, and differs from rule to rule.
            start -= time.GetTimestamp();
            stages.Prepare(ref request);
            start += time.GetTimestamp();
            device = gpu is not null && TryLabel(gpu, request, stages, sink) ? gpu.Device : Device.Cpu;
            if (device == Device.Cpu)
            {
                stages.LabelOnCpu(request);
            }

            int count = stages.Deliver(request, sink);
            if (device != Device.Cpu || candidate == gpus.Length)
            {
                elapsed = time.GetTimestamp() - start;
                lastWinner = isTimed ? lastWinner : device;
            }
            else
            {
                tuner.Demote(candidate);
            }

            return count;
        }
        finally
        {
            if (isTimed)
            {
                tuner.Report(candidate, elapsed);
            }
        }
    }

    private GpuSlot? Gpu(int index)
    {
        if (index >= searched)
        {
            lock (gpus)
            {
                for (; searched <= index; searched++)
                {
                    gpus[searched] = choice.Gpus[searched]() is { } device
                        ? new GpuSlot(device, kernels, choice.IsNamed, time)
                        : null;
                }
            }
        }

        return gpus[index];
    }

    private void Release()
    {
        pool.Dispose();
        foreach (GpuSlot? gpu in gpus)
        {
            gpu?.Dispose();
        }
    }
}
