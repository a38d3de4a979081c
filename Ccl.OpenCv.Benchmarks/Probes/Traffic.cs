namespace Ccl.OpenCv.Benchmarks.Probes;

/// <summary>What a frame asks of a device. These figures are the same on any GPU.</summary>
internal sealed class Traffic
{
    public long BytesUp { get; set; }

    public long BytesDown { get; set; }

    /// <summary>Each is also one wait.</summary>
    public int Submissions { get; set; }

    /// <summary>
    /// Unbroken series of passes. ComputeSharp submits and waits for each of these, and for each copy.
    /// </summary>
    public int PassSeries { get; set; }

    public int Copies { get; set; }

    public int Dispatches { get; set; }

    public int Allocations { get; set; }

    public long GlobalAtomics { get; set; }

    /// <summary>The most steps that any thread took along parent pointers in one loop.</summary>
    public int LongestWalk { get; set; }
}
