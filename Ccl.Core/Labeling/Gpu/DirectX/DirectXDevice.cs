using System.ComponentModel;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>The device interface on ComputeSharp. Labelers reach it through a shared adapter.</summary>
[SupportedOSPlatform("windows6.2")]
internal sealed class DirectXDevice : IGpuDevice
{
    private const int OutOfMemory = unchecked((int)0x8007000E), Hung = unchecked((int)0x887A0006);
    private const int WatcherMilliseconds = 100, GpuTimeoutMilliseconds = 2000;

    private readonly GraphicsDevice device;
    private readonly bool isBorrowed;
    private readonly EventHandler<DeviceLostEventArgs> onLost;
    private readonly List<PooledCommandList> lists = [];
    private Func<bool>? tryWaitUntilIdle;

    private DirectXDevice(GraphicsDevice device, bool isBorrowed, Action reportLoss)
    {
        this.device = device;
        this.isBorrowed = isBorrowed;
        onLost = (_, _) => reportLoss();
        device.DeviceLost += onLost;
    }

    // Direct3D 12 promises 2^27 elements in a view of a buffer, and 1,024 threads in a group.
    public GpuLimits Limits => new(1 << 27, 1024);

    private int RemovedReason
    {
        get
        {
            try
            {
                return Direct3D.RemovedReason(device);
            }
            catch (ObjectDisposedException)
            {
                // The host program has disposed a borrowed device.
                return 0;
            }
        }
    }

    /// <summary>Makes a device with queues and descriptors of its own.</summary>
    public static DirectXDevice Create(nint native, string name, Action reportLoss)
    {
        var made = new DirectXDevice(ComputeSharpInternals.CreateDevice(native, name), isBorrowed: false, reportLoss);
        try
        {
            made.lists.Add(new PooledCommandList(made.device, native, Direct3D.ComputeList));
            made.lists.Add(new PooledCommandList(made.device, native, Direct3D.CopyList));
            nint[] queues = ComputeSharpInternals.QueuesOf(made.device);
            made.tryWaitUntilIdle = () => Array.TrueForAll(queues, queue => Direct3D.TryWaitUntilIdle(native, queue));
            return made;
        }
        catch
        {
            made.Dispose();
            throw;
        }
    }

    /// <summary>Uses the device in ComputeSharp's cache, which the host program may use too.</summary>
    public static DirectXDevice Borrow(GraphicsDevice device, Action reportLoss) =>
        new(device, isBorrowed: true, reportLoss);

    public static GpuFaultException Fault(Exception cause, int removedReason) => (removedReason, cause) switch
    {
        (Hung, _) => GpuFaultException.Hung(cause),
        ( < 0, _) => new GpuFaultException(GpuFault.Lost, $"was reset or removed (0x{removedReason:X8}).", cause),
        (_, OutOfMemoryException or Win32Exception { NativeErrorCode: OutOfMemory }) =>
            new GpuFaultException(GpuFault.OutOfMemory, $"ran out of memory: {cause.Message}", cause),
        _ => new GpuFaultException(GpuFault.Refused, $"stopped working: {cause.Message}", cause),
    };

    public IGpuBuffer Allocate(GpuMemory memory, int length)
    {
        try
        {
            return new DirectXBuffer(device, memory, length);
        }
        catch (Exception exception)
        {
            throw Fault(exception, RemovedReason);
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

            // A loss ends every wait as if the work were done, and ComputeSharp's event comes later.
            Direct3D.Check(Direct3D.RemovedReason(device));
        }
        catch (Exception exception)
        {
            // If it was the signal or the wait that failed, the GPU still uses buffers that are about to be freed.
            if (tryWaitUntilIdle?.Invoke() != true && RemovedReason >= 0)
            {
                Thread.Sleep(GpuTimeoutMilliseconds);
            }

            throw Fault(exception, RemovedReason);
        }
    }

    public void Dispose()
    {
        device.DeviceLost -= onLost;
        if (!isBorrowed)
        {
            lists.ForEach(list => list.Dispose());
            device.Dispose();
        }
        else if (RemovedReason < 0)
        {
            // The loss also wakes ComputeSharp's watcher. Disposing while that runs frees its GC handle twice.
            Thread.Sleep(WatcherMilliseconds);
            device.Dispose();
        }
    }

    /// <summary>ComputeSharp submits and waits for each copy, so a barrier beside one has nothing to do.</summary>
    private static int RunAlone(in GpuCommand command)
    {
        if (command.Kind == GpuCommandKind.Upload)
        {
            UploadBuffer<int> source = DirectXBuffer.At<UploadBuffer<int>>(command, 0);
            DirectXBuffer.At(command, 1).CopyFrom(source, 0, 0, command.Length);
        }
        else if (command.Kind == GpuCommandKind.Download)
        {
            ReadBackBuffer<int> destination = DirectXBuffer.At<ReadBackBuffer<int>>(command, 1);
            DirectXBuffer.At(command, 0).CopyTo(destination, 0, 0, command.Length);
        }

        return 1;
    }

    /// <summary>Runs the commands up to the next copy as one submission, and returns how many they were.</summary>
    private int RunPasses(ReadOnlySpan<GpuCommand> commands)
    {
        using ComputeContext context = device.CreateComputeContext();
        int count = 0;
        for (; count < commands.Length && !commands[count].IsCopy; count++)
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
