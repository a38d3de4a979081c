using Ccl.Core.Contract;

namespace Ccl.OpenCv.Results;

/// <summary>Has a call paint its labels straight into a new managed array.</summary>
internal sealed unsafe class ArraySink : Sink
{
    public int[,] Labels { get; private set; } = new int[0, 0];

    public Tables Tables { get; } = new();

    protected override LabelTargets Open(in LabelRequest request, int count)
    {
        Labels = new int[request.Height, request.Width];
        LabelTargets targets = request.WantsStats ? Tables.Open(count, Holder) : default;
        targets.Labels = new Plane(Holder.Pin(Labels), (nint)request.Width * sizeof(int), sizeof(int));
        return targets;
    }
}
