using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using ComputeSharp;
using ComputeSharp.Interop;

namespace Ccl.OpenCv.Gpu.DirectX;

/// <summary>The device interface on ComputeSharp.</summary>
[SupportedOSPlatform("windows6.2")]
internal sealed unsafe class DirectXDevice(GraphicsDevice device) : IGpuDevice
{
    private const int OutOfMemory = unchecked((int)0x8007000E);
    private const int GetDeviceRemovedReasonSlot = 37;

    // Direct3D 12 promises 2^27 elements in a view of a buffer, and 1,024 threads in a group.
    public GpuLimits Limits => new(1 << 27, 1024);

    public static DirectXDevice Open(GraphicsDeviceInfo adapter)
    {
        try
        {
            // A driver update gives the adapter a new identifier.
            GraphicsDevice? device = GraphicsDevice.QueryDevices(other => other.Luid == adapter.Luid).FirstOrDefault()
                ?? GraphicsDevice.QueryDevices(other => other.Name == adapter.Name).FirstOrDefault();
            return new DirectXDevice(device ?? throw new InvalidOperationException("It is gone, or does not support shader model 6.0."));
        }
        catch (Exception exception)
        {
            throw Fault(exception);
        }
    }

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
                i += commands[i].Kind == GpuCommandKind.Dispatch ? RunPasses(commands[i..]) : RunAlone(commands[i]);
            }

            // Losing the device ends every wait as if the work were done, and the DeviceLost event comes later.
            Marshal.ThrowExceptionForHR(RemovedReason(), errorInfo: -1);
        }
        catch (Exception exception)
        {
            throw Fault(exception);
        }
    }

    /// <summary>The host program may share the device, so it is disposed only when lost: ComputeSharp makes no new one until then.</summary>
    public void Dispose()
    {
        try
        {
            if (RemovedReason() < 0)
            {
                device.Dispose();
            }
        }
        catch (ObjectDisposedException)
        {
            // The host, or another labeler, was first.
        }
    }

    private static GpuFaultException Fault(Exception cause) => cause is OutOfMemoryException or Win32Exception { NativeErrorCode: OutOfMemory }
        ? new GpuFaultException(GpuFault.OutOfMemory, $"ran out of memory: {cause.Message}", cause)
        : new GpuFaultException(GpuFault.Lost, $"stopped working: {cause.Message}", cause);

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

    private int RemovedReason()
    {
        Guid id3D12Device = new("189819F1-1DB6-4B57-BE54-1821339B85F7");
        void*** native;
        InteropServices.GetID3D12Device(device, &id3D12Device, (void**)&native);
        int reason = ((delegate* unmanaged[MemberFunction]<void*, int>)(*native)[GetDeviceRemovedReasonSlot])(native);
        Marshal.Release((nint)native);
        return reason;
    }
}
