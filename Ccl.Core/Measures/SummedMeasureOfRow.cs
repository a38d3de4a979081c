using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>What every summed measure does alike, for rows of one type.</summary>
internal abstract unsafe class SummedMeasure<TRow>(MeasureKinds kind, TRow empty) : SummedMeasure(kind, sizeof(TRow))
    where TRow : unmanaged
{
    public sealed override void Clear(void* rows, int count) => new Span<TRow>(rows, count).Fill(empty);

    public sealed override void Merge(void* row, void* piece) => Merge(ref *(TRow*)row, *(TRow*)piece);

    public sealed override void Transpose(void* rows, int count)
    {
        foreach (ref TRow row in new Span<TRow>(rows, count))
        {
            Transpose(ref row);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    public override void Publish(ComponentTable table, void* output)
    {
        TRow* rows = table.Column<TRow>(Kind);
        int* labels = table.Labels;
        for (int i = 0, count = table.Count; i < count; i++)
        {
            if (labels[i] > ComponentTable.Dropped)
            {
                Bounds.Index(labels[i] - table.FirstLabel, table.KeptCount);
                ((TRow*)output)[labels[i] - 1] = rows[i];
            }
        }
    }

    protected abstract void Merge(ref TRow row, in TRow piece);

    protected abstract void Transpose(ref TRow row);
}
