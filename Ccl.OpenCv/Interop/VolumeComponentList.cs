using System.Collections;
using Ccl.Core.Contract;
using Ccl.Core.Runs;

namespace Ccl.OpenCv.Interop;

/// <summary>A volume's table of sums, seen as a list of components.</summary>
internal sealed class VolumeComponentList : IReadOnlyList<VolumeComponent>
{
    private VolumeSums[] rows = [];
    private bool hasValues;

    public int Count { get; private set; }

    public Span<VolumeSums> Rows => rows.AsSpan(0, Count);

    public VolumeComponent this[int index] => (uint)index < (uint)Count
        ? new VolumeComponent(index + 1, rows[index], hasValues)
        : throw new ArgumentOutOfRangeException(nameof(index), index, $"There are {Count} components. Item i has label i + 1.");

    public void Reset(int count, bool isMultiValued)
    {
        Count = 0;
        ReusableArray.Fit(ref rows, count, "volume's components");
        Count = count;
        hasValues = isMultiValued;
    }

    public IEnumerator<VolumeComponent> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
