using System.Runtime.InteropServices;

namespace Ccl.Core.Labeling.Gpu.Sharing;

/// <summary>
/// A device from its opening until its last labeler leaves or it is lost. It serves one call at a time, and it knows every
/// labeler's buffers, because Direct3D makes no new device on an adapter while any buffer of a lost one lives.
/// </summary>
internal sealed class SharedDevice
{
    private readonly object gate;
    private readonly BufferQuota quota;
    private readonly IGpuDevice device;
    private readonly Dictionary<IGpuBuffer, GpuMemory> buffers = [];
    private readonly List<GpuCommand> nativeCommands = [];
    private int shaderBuffers;
    private int labelers;
    private GpuFaultException? loss;

    /// <summary>The caller holds <paramref name="gate"/>.</summary>
    public SharedDevice(object gate, DeviceOpener open, BufferQuota quota)
    {
        this.gate = gate;
        this.quota = quota;
        device = open(() => Close(new GpuFaultException(GpuFault.Lost, "was reset or removed.")));
        Limits = device.Limits;
        IsOpen = true;
    }

    public GpuLimits Limits { get; }

    public bool IsOpen { get; private set; }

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
            if (--labelers == 0)
            {
                Close(cause: null);
            }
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
                return buffer;
            }
            catch (GpuFaultException fault) when (fault.Kind == GpuFault.Lost)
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
            try
            {
                device.Submit(Prepare(commands));
            }
            catch (GpuFaultException fault)
            {
                // Whatever the cause, half-made pipelines and half-run commands are no state to hand to the next labeler.
                Close(fault);
                throw;
            }

            foreach (ref readonly GpuCommand command in commands)
            {
                if (command.Kind == GpuCommandKind.Download)
                {
                    BufferAt(command, 1).CopyFromNative(command.Length);
                }
            }
        }
    }

    private static SharedBuffer BufferAt(in GpuCommand command, int slot) => (SharedBuffer)command.Buffers[slot]!;

    /// <summary>Fills the device's upload buffers, and gives the commands in terms of its own buffers.</summary>
    private Span<GpuCommand> Prepare(ReadOnlySpan<GpuCommand> commands)
    {
        nativeCommands.Clear();
        nativeCommands.AddRange(commands);
        Span<GpuCommand> prepared = CollectionsMarshal.AsSpan(nativeCommands);
        foreach (ref GpuCommand command in prepared)
        {
            if (command.Kind == GpuCommandKind.Upload)
            {
                BufferAt(command, 0).CopyToNative(command.Length);
            }

            for (int slot = 0; slot < command.BufferCount; slot++)
            {
                command.Buffers[slot] = BufferAt(command, slot).Native;
            }
        }

        return prepared;
    }

    private void ThrowIfClosed()
    {
        if (loss is not null)
        {
            throw new GpuFaultException(loss.Kind, loss.Message, loss.InnerException);
        }

        ObjectDisposedException.ThrowIf(!IsOpen, this);
    }

    private void Close(GpuFaultException? cause)
    {
        lock (gate)
        {
            if (!IsOpen)
            {
                return;
            }

            IsOpen = false;
            loss = cause;
            foreach (IGpuBuffer buffer in buffers.Keys)
            {
                buffer.Dispose();
            }

            buffers.Clear();
            device.Dispose();
        }
    }
}
