using System.Runtime.InteropServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>Records a submission, with a barrier before each reuse of a buffer, so no pass has to ask.</summary>
internal sealed class CommandList(IGpuDevice device)
{
    private readonly List<GpuCommand> commands = [];
    private readonly HashSet<IGpuBuffer> used = [];

    public void Upload(IGpuBuffer staging, IGpuBuffer destination, int length) =>
        Copy(GpuCommandKind.Upload, staging, destination, length);

    public void Download(IGpuBuffer source, IGpuBuffer staging, int length) =>
        Copy(GpuCommandKind.Download, source, staging, length);

    public void Dispatch(Kernel kernel, Groups groups, ReadOnlySpan<IGpuBuffer?> buffers, ReadOnlySpan<int> constants)
    {
        var command = new GpuCommand { Kind = GpuCommandKind.Dispatch, Kernel = kernel, Groups = groups };
        Bounds.Assert(buffers.Length == kernel.BufferCount);
        Bounds.Assert(groups is { X: > 0 and <= Groups.MaxPerDimension, Y: > 0 and <= Groups.MaxPerDimension });
        buffers.CopyTo(command.Buffers);
        constants.CopyTo(command.Constants);
        Add(command);
    }

    /// <summary>Runs what has been recorded, waits for it, and starts a new list.</summary>
    public void Submit()
    {
        try
        {
            if (commands.Count > 0)
            {
                device.Submit(CollectionsMarshal.AsSpan(commands));
            }
        }
        finally
        {
            Reset();
        }
    }

    public void Reset()
    {
        commands.Clear();
        used.Clear();
    }

    public void Add(in GpuCommand command)
    {
        for (int i = 0; i < command.BufferCount; i++)
        {
            if (!used.Add(command.Buffers[i]!))
            {
                var barrier = new GpuCommand { Kind = GpuCommandKind.Barrier };
                barrier.Buffers[0] = command.Buffers[i];
                commands.Add(barrier);
            }
        }

        commands.Add(command);
    }

    private void Copy(GpuCommandKind kind, IGpuBuffer source, IGpuBuffer destination, int length)
    {
        var command = new GpuCommand { Kind = kind, Length = length };
        command.Buffers[0] = source;
        command.Buffers[1] = destination;
        Add(command);
    }
}
