using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>A component's exact second moments.</summary>
internal sealed unsafe class ShapeMeasure() : SummedMeasure<ShapeSums>(MeasureKinds.Shape, empty: default)
{
    // Up to here a run's third powers fit 64 bits.
    private const int SmallCoordinate = 1 << 20;

    public override bool IsWanted(in LabelRequest request) => request.WantsShape;

    [MethodImpl(Compile.HotLoop)]
    public override void Add(RunEnds* runs, int* components, nint count, void* rows, in LabelRequest request)
    {
        bool isSmall = Math.Max(request.Width, request.Height) <= SmallCoordinate;
        for (nint i = 0; i < count; i++)
        {
            int start = runs[i].Start, length = runs[i].End - start, y = runs[i].Y;
            Bounds.Assert(components[i] >= 0 && length > 0);
            Merge(
                ref ((ShapeSums*)rows)[components[i]],
                isSmall ? OfRun<long>(start, length, y) : OfRun<Int128>(start, length, y));
        }
    }

    /// <summary>The first moments are the centroid's, so they are summed only there.</summary>
    [MethodImpl(Compile.HotLoop)]
    public override void Publish(ComponentTable table, void* output)
    {
        ShapeSums* rows = table.Column<ShapeSums>(Kind);
        for (int i = 0; i < table.Count; i++)
        {
            if (table.Labels[i] > ComponentTable.Dropped)
            {
                ((ShapeSums*)output)[table.Labels[i] - 1] =
                    rows[i] with { X = table.Sums[i].SumX, Y = table.Sums[i].SumY };
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Merge(ref ShapeSums row, in ShapeSums piece)
    {
        row.XX += piece.XX;
        row.XY += piece.XY;
        row.YY += piece.YY;
    }

    protected override void Transpose(ref ShapeSums row) => (row.XX, row.YY) = (row.YY, row.XX);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ShapeSums OfRun<T>(T start, T length, T y)
        where T : IBinaryInteger<T>
    {
        // The sums of i and of i squared, for i from 0 to length - 1.
        T steps = (length * (length - T.One)) >> 1;
        T squares = steps * (length + length - T.One) / T.CreateTruncating(3);
        T sumX = (length * start) + steps;
        return new ShapeSums
        {
            XX = Int128.CreateTruncating((start * (sumX + steps)) + squares),
            XY = Int128.CreateTruncating(sumX * y),
            YY = Int128.CreateTruncating(length * y * y),
        };
    }
}
