using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>A band of whole slices, and what the thread that works on it needs for itself.</summary>
internal sealed class Slab(BufferSet buffers)
{
    public RunBand Band { get; set; } = null!;

    /// <summary>Its first slice.</summary>
    public int Front { get; set; }

    /// <summary>The slice after its last.</summary>
    public int Back { get; set; }

    /// <summary>How many runs the slabs before it have.</summary>
    public int FirstNode { get; set; }

    /// <summary>Where its last slice begins, once it has been linked.</summary>
    public SliceStart LastSlice { get; set; }

    /// <summary>The number of components that begin in it or before it.</summary>
    public int ComponentsThrough { get; set; }

    public IRowPacker? Packer { get; set; }

    public SliceWindow Here { get; private set; } = new(buffers);

    public SliceWindow Behind { get; private set; } = new(buffers);

    /// <summary>Room for two of <see cref="ContactList"/>.</summary>
    public NativeBuffer<ulong> Contacts { get; } = buffers.Native<ulong>();

    /// <summary>Which voxels of the window equal those behind them.</summary>
    public NativeBuffer<ulong> Matches { get; } = buffers.Native<ulong>();

    public SeamTable Crossing { get; } = new(buffers);

    public void SwapWindows() => (Here, Behind) = (Behind, Here);
}
