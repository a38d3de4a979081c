using System.Collections;

namespace Ccl.OpenCv.Results;

/// <summary>
/// A copy of some components, in arrays too small for the large object heap. A new large array for each strip would
/// bring on full garbage collections, which stall the whole process.
/// </summary>
internal sealed class ChunkedList : IReadOnlyList<StripComponent>
{
    private const int ChunkLength = 1024;

    private readonly StripComponent[][] chunks;

    private ChunkedList(ReadOnlySpan<StripComponent> components)
    {
        Count = components.Length;
        chunks = new StripComponent[((Count - 1) / ChunkLength) + 1][];
        for (int i = 0; i < chunks.Length; i++)
        {
            chunks[i] = Copy(components.Slice(i * ChunkLength, Math.Min(ChunkLength, Count - (i * ChunkLength))));
        }
    }

    public int Count { get; }

    public StripComponent this[int index] => (uint)index < (uint)Count
        ? chunks[index / ChunkLength][index % ChunkLength]
        : throw new ArgumentOutOfRangeException(nameof(index), index, $"There are {Count} components.");

    public static IReadOnlyList<StripComponent> Of(ReadOnlySpan<StripComponent> components) =>
        components.IsEmpty ? Array.Empty<StripComponent>()
            : components.Length <= ChunkLength ? Copy(components)
            : new ChunkedList(components);

    public IEnumerator<StripComponent> GetEnumerator() => chunks.SelectMany(chunk => chunk).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static StripComponent[] Copy(ReadOnlySpan<StripComponent> components)
    {
        StripComponent[] copy = GC.AllocateUninitializedArray<StripComponent>(components.Length);
        components.CopyTo(copy);
        return copy;
    }
}
