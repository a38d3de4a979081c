using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;

namespace Ccl.OpenCv.Interop;

/// <summary>Has a call paint its labels straight into a new managed array.</summary>
internal sealed unsafe class ArraySink : ILabelSink, IDisposable
{
    private GCHandle pin;

    public int[,] Labels { get; private set; } = new int[0, 0];

    public ComponentList Tables { get; } = new();

    public LabelTargets Open(in LabelRequest request, int count)
    {
        Labels = new int[request.Height, request.Width];
        pin = GCHandle.Alloc(Labels, GCHandleType.Pinned);
        var labels = new Plane((void*)pin.AddrOfPinnedObject(), (nint)request.Width * sizeof(int), sizeof(int));
        return Tables.Pin(request, count) with { Labels = labels };
    }

    public void Dispose()
    {
        Tables.Unpin();
        if (pin.IsAllocated)
        {
            pin.Free();
        }
    }
}
