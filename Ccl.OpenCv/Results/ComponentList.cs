using System.Collections;

namespace Ccl.OpenCv.Results;

/// <summary>A result's tables, seen as a list of components. It shows whatever they hold now.</summary>
internal sealed class ComponentList<T>(Tables tables, Func<Tables, int, T> read) : IReadOnlyList<T>
{
    public int Count => tables.Count;

    public T this[int index] => (uint)index < (uint)Count
        ? read(tables, index)
        : throw new ArgumentOutOfRangeException(
            nameof(index), index, $"There are {Count} components. Item i has label i + 1.");

    public IEnumerator<T> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
        {
            yield return read(tables, i);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
