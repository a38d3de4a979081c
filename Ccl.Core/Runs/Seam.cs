using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>The equivalences between a band's components and those of the band above it.</summary>
internal struct Seam(BufferSet buffers)
{
    public readonly NativeBuffer<Equivalence> Equivalences = buffers.Native<Equivalence>();
    public int Count;

    /// <summary>How many of the two bands have been labeled.</summary>
    public int SidesDone;
}

/// <summary>Two components that touch, each by its index in its own band's table.</summary>
internal struct Equivalence
{
    public int Above;
    public int Below;
}
