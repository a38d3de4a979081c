using Ccl.Core.Contract;
using Ccl.Core.Measures.Outlines;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>The list of measures. Nothing else names them all.</summary>
internal static unsafe class MeasureCatalog
{
    /// <summary>The measures that are taken from each component's runs, which work on every back end.</summary>
    public static RegionMeasure[] OfRegions(BufferSet buffers) => [new OutlineMeasure(buffers)];

    /// <summary>Starts a table over, with empty columns for all that a request sums.</summary>
    public static void Reset(this ComponentTable table, int count, in LabelRequest request) =>
        table.Reset(count, request.NeedsSums, request.NeedsFeatures ? Summed.WantedBy(request) : []);

    /// <summary>Adds runs to each of a table's columns.</summary>
    public static void AddToColumns(
        this ComponentTable table, RunEnds* runs, int* components, nint count, in LabelRequest request)
    {
        foreach (SummedMeasure measure in table.Measures)
        {
            measure.Add(runs, components, count, table.Column<byte>(measure.Kind), request);
        }
    }

    // A class of its own, so that a plain first call builds none of it.
    private static class Summed
    {
        private static readonly SummedMeasure[] All = [new ValueMeasure(), new ShapeMeasure(), new IntensityMeasure()];
        private static readonly SummedMeasure[]?[] Subsets = new SummedMeasure[(int)MeasureKinds.Summed + 1][];

        public static SummedMeasure[] WantedBy(in LabelRequest request)
        {
            MeasureKinds kinds = MeasureKinds.None;
            foreach (SummedMeasure measure in All)
            {
                kinds |= measure.IsWanted(request) ? measure.Kind : 0;
            }

            // Threads that race here make equal arrays.
            return Subsets[(int)kinds] ??= Subset(kinds);
        }

        private static SummedMeasure[] Subset(MeasureKinds kinds) =>
            Array.FindAll(All, measure => (kinds & measure.Kind) != 0);
    }
}
