namespace Ccl.Core.Contract;

/// <summary>Rows of pinned or native memory. The default value stands for an image that is absent.</summary>
internal readonly unsafe struct Plane(void* origin, nint stride, int elementSize)
{
    public nint Stride => stride;

    public int ElementSize => elementSize;

    public bool IsPresent => elementSize != 0;

    /// <summary>Whether, one element wide, it has no padding. True of an absent one.</summary>
    public bool IsColumnPacked => stride == elementSize;

    public byte* Row(nint y) => (byte*)origin + (y * stride);

    /// <summary>Reads an unsigned 8- or 16-bit, or a signed 32-bit, element.</summary>
    public int ValueAt(int x, int y) => elementSize switch
    {
        1 => Row(y)[x],
        2 => ((ushort*)Row(y))[x],
        _ => ((int*)Row(y))[x],
    };
}
