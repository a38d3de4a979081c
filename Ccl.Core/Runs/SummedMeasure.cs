using System.Numerics;
using Ccl.Core.Contract;

namespace Ccl.Core.Runs;

/// <summary>
/// A measure that is summed run by run while an image is labeled: a column of the table of components.
/// </summary>
internal abstract unsafe class SummedMeasure(MeasureKinds kind, int rowSize)
{
    /// <summary>How many there are.</summary>
    public static readonly int Kinds = BitOperations.PopCount((uint)MeasureKinds.Summed);

    public MeasureKinds Kind => kind;

    public int RowSize => rowSize;

    public abstract bool IsWanted(in LabelRequest request);

    /// <summary>Makes the rows of components with no pixels.</summary>
    public abstract void Clear(void* rows, int count);

    /// <summary>Adds each run to its component's row.</summary>
    public abstract void Add(RunEnds* runs, int* components, nint count, void* rows, in LabelRequest request);

    /// <summary>Adds the row of another piece of the same component.</summary>
    public abstract void Merge(void* row, void* piece);

    /// <summary>Swaps x and y.</summary>
    public abstract void Transpose(void* rows, int count);

    /// <summary>Writes the row of each component that has a label, at that label less one.</summary>
    public abstract void Publish(ComponentTable table, void* output);
}
