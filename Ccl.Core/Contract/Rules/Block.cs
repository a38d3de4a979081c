namespace Ccl.Core.Contract;

/// <summary>The offsets from <paramref name="First"/> to <paramref name="Last"/> along one axis.</summary>
internal readonly record struct Extent(long First, long Last)
{
    public long Length => Last - First + 1;

    public long Reach => Math.Max(-First, Last);

    public bool HoldsZero => First <= 0 && Last >= 0;

    public Extent Scale(long factor) => new(First * factor, Last * factor);

    public Extent Clip(long reach) => new(Math.Max(First, -reach), Math.Min(Last, reach));
}

/// <summary>A box of a structuring element, as offsets from its anchor.</summary>
internal readonly record struct Block(Extent X, Extent Y, Extent Z)
{
    public bool HoldsAnchor => X.HoldsZero && Y.HoldsZero && Z.HoldsZero;
}
