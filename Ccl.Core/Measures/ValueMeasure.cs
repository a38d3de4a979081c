using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>The value that a component's pixels have in a multi-valued image.</summary>
internal sealed unsafe class ValueMeasure() : SummedMeasure<int>(MeasureKinds.Value, empty: 0)
{
    public override bool IsWanted(in LabelRequest request) => request.MultiValued && request.NeedsSums;

    [MethodImpl(Compile.HotLoop)]
    public override void Add(RunEnds* runs, int* components, nint count, void* rows, in LabelRequest request)
    {
        Plane image = request.Image;
        for (nint i = 0; i < count; i++)
        {
            Bounds.Index(runs[i].Start, request.Width);
            Bounds.Index(runs[i].Y, request.Height);
            ((int*)rows)[components[i]] = image.ValueAt(runs[i].Start, runs[i].Y);
        }
    }

    // Every piece has the same value, which no direction changes.
    protected override void Merge(ref int row, in int piece)
    {
    }

    protected override void Transpose(ref int row)
    {
    }
}
