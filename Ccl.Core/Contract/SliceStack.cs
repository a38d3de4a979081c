namespace Ccl.Core.Contract;

/// <summary>
/// What makes a request a volume. Its slices lie one under another as one tall image, so that rows of runs, tables,
/// selection and painting are those of an image; only which runs touch, and the third coordinate, are new. The default
/// value stands for an image.
/// </summary>
internal readonly unsafe struct SliceStack
{
    /// <summary>Rows in one slice.</summary>
    public int Height { get; init; }

    public int Depth { get; init; }

    public VoxelConnectivity Connectivity { get; init; }

    /// <summary>Bytes from one slice to the next, if they lie evenly.</summary>
    public nint Step { get; init; }

    /// <summary>Each slice, if they do not.</summary>
    public Plane* Scattered { get; init; }

    public bool IsPresent => Connectivity != 0;

    public Plane Slice(in Plane first, int z) =>
        Scattered != null ? Scattered[z] : new Plane(first.Row(0) + (z * Step), first.Stride, first.ElementSize);
}
