using System.ComponentModel;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>The device interface on ComputeSharp. Labelers reach it through <see cref="Sharing.SharedAdapter"/>.</summary>
[SupportedOSPlatform("windows6.2")]
internal sealed class DirectXDevice : IGpuDevice
{
    private const int OutOfMemory = unchecked((int)0x8007000E);

    private readonly GraphicsDevice device;
    private readonly EventHandler<DeviceLostEventArgs> onLost;

    public DirectXDevice(GraphicsDevice device, Action reportLoss)
    {
        this.device = device;
        onLost = (_, _) => reportLoss();
        device.DeviceLost += onLost;
    }

    // Direct3D 12 promises 2^27 elements in a view of a buffer, and 1,024 threads in a group.
    public GpuLimits Limits => new(1 << 27, 1024);

    public static GpuFaultException Fault(Exception cause) =>
        cause is OutOfMemoryException or Win32Exception { NativeErrorCode: OutOfMemory }
        ? new GpuFaultException(GpuFault.OutOfMemory, $"ran out of memory: {cause.Message}", cause)
        : new GpuFaultException(GpuFault.Lost, $"stopped working: {cause.Message}", cause);

    public IGpuBuffer Allocate(GpuMemory memory, int length)
    {
        try
        {
            return new DirectXBuffer(device, memory, length);
        }
        catch (Exception exception)
        {
            throw Fault(exception);
        }
    }

    public void Submit(ReadOnlySpan<GpuCommand> commands)
    {
        try
        {
            for (int i = 0; i < commands.Length;)
            {
                // A command list that fails on a lost device is never released, and would keep that device alive.
                device.ThrowIfLost();
                i += commands[i].Kind == GpuCommandKind.Dispatch ? RunPasses(commands[i..]) : RunAlone(commands[i]);
            }

            device.ThrowIfLost();
        }
        catch (Exception exception)
        {
            throw Fault(exception);
        }
    }

    public void Dispose()
    {
        device.DeviceLost -= onLost;
        device.DisposeIfLost();
    }

    /// <summary>ComputeSharp submits and waits for each copy, so a barrier beside one has nothing to do.</summary>
    private static int RunAlone(in GpuCommand command)
    {
        if (command.Kind == GpuCommandKind.Upload)
        {
            DirectXBuffer.At(command, 1).CopyFrom(DirectXBuffer.At<UploadBuffer<int>>(command, 0), 0, 0, command.Length);
        }
        else if (command.Kind == GpuCommandKind.Download)
        {
            DirectXBuffer.At(command, 0).CopyTo(DirectXBuffer.At<ReadBackBuffer<int>>(command, 1), command.Offset, 0, command.Length);
        }

        return 1;
    }

    /// <summary>Runs the commands up to the next copy as one submission, and returns how many they were.</summary>
    private int RunPasses(ReadOnlySpan<GpuCommand> commands)
    {
        using ComputeContext context = device.CreateComputeContext();
        int count = 0;
        for (; count < commands.Length && commands[count].Kind is GpuCommandKind.Dispatch or GpuCommandKind.Barrier; count++)
        {
            ref readonly GpuCommand command = ref commands[count];
            if (command.Kernel is { } kernel)
            {
                kernel.Dispatch(in context, in command);
            }
            else if (DirectXBuffer.At<IDisposable>(command, 0) is ReadWriteBuffer<int> buffer)
            {
                context.Barrier(buffer);
            }
        }

        return count;
    }
}
