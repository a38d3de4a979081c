using System.Runtime.InteropServices;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.OpenCv.Tests.Gpu.Sharing;

/// <summary>
/// An adapter with the habits of Direct3D under ComputeSharp: its device takes one call at a time, and after a loss no
/// new one is made while anything of the old one lives. It can copy, but runs no shader.
/// </summary>
internal sealed unsafe class MockAdapter
{
    private Action<bool> loseCurrent;
    private int callers;
    private int overlaps;

    public int Opened { get; private set; }

    public int LiveDevices { get; private set; }

    public int LiveBuffers { get; private set; }

    public int Overlaps => overlaps;

    public bool IsOutOfMemory { get; set; }

    public Action OnSubmit { get; set; }

    public IGpuDevice Open(Action reportLoss)
    {
        if (LiveDevices + LiveBuffers > 0)
        {
            throw new GpuFaultException(GpuFault.Lost, "is still held by its last device.");
        }

        Opened++;
        LiveDevices++;
        var device = new Device(this);
        loseCurrent = withNotice =>
        {
            device.IsLost = true;
            if (withNotice)
            {
                reportLoss();
            }
        };
        return device;
    }

    public void Lose(bool withNotice) => loseCurrent(withNotice);

    /// <summary>Gives way in the middle, so that a second caller has every chance to come in.</summary>
    private void Call(Action work)
    {
        if (Interlocked.Increment(ref callers) > 1)
        {
            Interlocked.Increment(ref overlaps);
        }

        try
        {
            Thread.Yield();
            work();
        }
        finally
        {
            Interlocked.Decrement(ref callers);
        }
    }

    private sealed class Device(MockAdapter adapter) : IGpuDevice
    {
        public GpuLimits Limits => new(1 << 20, 1024);

        public bool IsLost { get; set; }

        public IGpuBuffer Allocate(GpuMemory memory, int length)
        {
            ThrowIfLost();
            if (adapter.IsOutOfMemory)
            {
                throw new GpuFaultException(GpuFault.OutOfMemory, "ran out of memory.");
            }

            adapter.Call(() => adapter.LiveBuffers++);
            return new Buffer(adapter, length);
        }

        public void Submit(ReadOnlySpan<GpuCommand> commands)
        {
            adapter.OnSubmit?.Invoke();
            ThrowIfLost();
            foreach (GpuCommand copy in commands.ToArray().Where(command => command.Kind != GpuCommandKind.Barrier))
            {
                adapter.Call(() =>
                    NativeMemory.Copy(
                        copy.Buffers[0].Mapped, copy.Buffers[1].Mapped, (nuint)copy.Length * sizeof(int)));
            }
        }

        public void Dispose() => adapter.Call(() => adapter.LiveDevices--);

        private void ThrowIfLost()
        {
            if (IsLost)
            {
                throw new GpuFaultException(GpuFault.Lost, "was unplugged.");
            }
        }
    }

    private sealed class Buffer(MockAdapter adapter, int length) : IGpuBuffer
    {
        public int* Mapped { get; private set; } = (int*)NativeMemory.AllocZeroed((nuint)length, sizeof(int));

        public void Dispose() => adapter.Call(() =>
        {
            adapter.LiveBuffers--;
            NativeMemory.Free(Mapped);
            Mapped = null;
        });
    }
}
