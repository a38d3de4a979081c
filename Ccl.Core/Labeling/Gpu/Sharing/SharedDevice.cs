using System.Runtime.InteropServices;

namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>
/// A device from its opening until it is closed or lost. It serves one call at a time, and it knows every labeler's
/// buffers, because Direct3D makes no new device on an adapter while any buffer of a lost one lives.
/// </summary>
internal sealed class SharedDevice
{
    // Windows resets a GPU after two seconds, and Vulkan does not say why a device was lost.
    private static readonly TimeSpan ShortestHang = TimeSpan.FromSeconds(1.5);

    private readonly object gate;
    private readonly BufferQuota quota;
    private readonly bool staysOpen;
    private readonly TimeProvider time;
    private readonly IGpuDevice device;
    private readonly Dictionary<IGpuBuffer, GpuMemory> buffers = [];
    private readonly List<GpuCommand> nativeCommands = [];
    private int shaderBuffers;
    private int labelers;
    private int frames;
    private volatile bool isOpen;
    private GpuFaultException? loss;

    /// <summary>The caller holds <paramref name="gate"/>.</summary>
    public SharedDevice(object gate, DeviceOpener open, BufferQuota quota, bool staysOpen, TimeProvider time)
    {
        this.gate = gate;
        this.quota = quota;
        this.staysOpen = staysOpen;
        this.time = time;
        device = open(() => Close(new GpuFaultException(GpuFault.Lost, "was reset or removed.")));
        Limits = device.Limits;
        isOpen = true;
    }

    public GpuLimits Limits { get; }

    public bool IsOpen => isOpen;

    /// <summary>A closed device is freed once no frame is under way.</summary>
    public bool IsFreed { get; private set; }

    public void Join()
    {
        lock (gate)
        {
            labelers++;
        }
    }

    public void Leave()
    {
        lock (gate)
        {
            if (--labelers == 0 && !staysOpen)
            {
                Close(cause: null);
            }
        }
    }

    /// <summary>Takes no lock, so a frame is packed while another is on the device.</summary>
    public void BeginFrame()
    {
        Interlocked.Increment(ref frames);
        if (!isOpen)
        {
            EndFrame();
            ThrowIfClosed();
        }
    }

    public void EndFrame()
    {
        if (Interlocked.Decrement(ref frames) == 0 && !isOpen)
        {
            Close(cause: null);
        }
    }

    public IGpuBuffer Allocate(GpuMemory memory, int length)
    {
        lock (gate)
        {
            ThrowIfClosed();
            if (buffers.Count >= quota.InAll || (memory == GpuMemory.Device && shaderBuffers >= quota.ForShaders))
            {
                throw new GpuFaultException(
                    GpuFault.OutOfMemory,
                    $"has no buffer left: {labelers} labelers are open on it. "
                        + "Dispose of those that are not in use, or share one among threads.");
            }

            try
            {
                IGpuBuffer buffer = device.Allocate(memory, length);
                buffers.Add(buffer, memory);
                shaderBuffers += memory == GpuMemory.Device ? 1 : 0;
                return new SharedBuffer(this, buffer);
            }
            catch (GpuFaultException fault) when (fault.Kind is not (GpuFault.OutOfMemory or GpuFault.TooLarge))
            {
                Close(fault);
                throw;
            }
        }
    }

    public void Free(IGpuBuffer buffer)
    {
        lock (gate)
        {
            if (buffers.Remove(buffer, out GpuMemory memory))
            {
                shaderBuffers -= memory == GpuMemory.Device ? 1 : 0;
                buffer.Dispose();
            }
        }
    }

    public void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        lock (gate)
        {
            ThrowIfClosed();
            long start = time.GetTimestamp();
            try
            {
                device.Submit(OnNativeBuffers(commands));
            }
            catch (GpuFaultException fault)
            {
                // Whatever the cause, half-made pipelines and half-run commands are no state to hand on.
                bool hung = fault.Kind == GpuFault.Lost && time.GetElapsedTime(start) >= ShortestHang;
                Close(hung ? GpuFaultException.Hung(fault.InnerException) : fault);
                ThrowIfClosed();
            }
        }
    }

    private Span<GpuCommand> OnNativeBuffers(ReadOnlySpan<GpuCommand> commands)
    {
        nativeCommands.Clear();
        nativeCommands.AddRange(commands);
        Span<GpuCommand> translated = CollectionsMarshal.AsSpan(nativeCommands);
        foreach (ref GpuCommand command in translated)
        {
            for (int slot = 0; slot < command.BufferCount; slot++)
            {
                command.Buffers[slot] = ((SharedBuffer)command.Buffers[slot]!).Native;
            }
        }

        return translated;
    }

    private void ThrowIfClosed()
    {
        if (loss is not null)
        {
            throw new GpuFaultException(loss.Kind, loss.Message, loss.InnerException);
        }

        ObjectDisposedException.ThrowIf(!isOpen, this);
    }

    private void Close(GpuFaultException? cause)
    {
        lock (gate)
        {
            if (isOpen)
            {
                loss = cause;
                isOpen = false;
            }
            else if (device is null)
            {
                // A notice of loss from a device that then failed to open.
                return;
            }

            // A full fence: either a new frame sees the device closed, or this sees the frame.
            if (Interlocked.CompareExchange(ref frames, 0, 0) != 0 || IsFreed)
            {
                return;
            }

            foreach (IGpuBuffer buffer in buffers.Keys)
            {
                buffer.Dispose();
            }

            buffers.Clear();
            device.Dispose();
            IsFreed = true;
            Monitor.PulseAll(gate);
        }
    }
}
