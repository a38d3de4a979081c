using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline;

/// <summary>Takes the labels and tables of a small call that the engine makes for itself.</summary>
internal sealed unsafe class MemorySink : ILabelSink, IDisposable
{
    private readonly List<(NativeBuffer<byte> Memory, int Length)> parts = [];

    public LabelTargets Open(in LabelRequest request, int count)
    {
        bool hasTables = request.WantsStats && !request.Stack.IsPresent;
        return new LabelTargets
        {
            Labels = request.LabelSize == 0 ? default : Add(request.Height, request.Width, request.LabelSize),
            Stats = hasTables ? Add(count, LabelTargets.StatsColumns, sizeof(int)) : default,
            Centroids = hasTables ? Add(count, LabelTargets.CentroidColumns, sizeof(double)) : default,
        };
    }

    public void* OpenTable(MeasureKinds measure, int rows, int rowSize) => Add(rows, 1, rowSize).Row(0);

    /// <summary>Whether the two were given the very same bytes.</summary>
    public bool Matches(MemorySink other)
    {
        bool isSame = parts.Count == other.parts.Count;
        for (int i = 0; isSame && i < parts.Count; i++)
        {
            isSame = Bytes(i).SequenceEqual(other.Bytes(i));
        }

        return isSame;
    }

    public void Dispose()
    {
        foreach ((NativeBuffer<byte> memory, _) in parts)
        {
            memory.Release();
        }
    }

    private Span<byte> Bytes(int part) => new(parts[part].Memory.Items, parts[part].Length);

    private Plane Add(int rows, int columns, int elementSize)
    {
        var memory = new NativeBuffer<byte>();
        int length = checked(rows * columns * elementSize);
        parts.Add((memory, length));
        memory.Reserve(length + 1L);
        Bytes(parts.Count - 1).Clear();
        return new Plane(memory.Items, columns * elementSize, elementSize);
    }
}
