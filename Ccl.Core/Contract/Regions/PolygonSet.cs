namespace Ccl.Core.Contract;

/// <summary>
/// One component's polygons. Each is a shell and then its holes, and all their corners lie end to end.
/// </summary>
internal readonly unsafe struct PolygonSet(int count, int* ringCounts, int* ringLengths, Vertex* corners)
{
    public int Count => count;

    /// <summary>How many rings each polygon has.</summary>
    public int* RingCounts => ringCounts;

    /// <summary>How many corners each ring has.</summary>
    public int* RingLengths => ringLengths;

    public Vertex* Corners => corners;
}
