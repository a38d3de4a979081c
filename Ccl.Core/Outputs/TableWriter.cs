using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs;

/// <summary>Gives the kept components their labels, and writes their rows and the background's.</summary>
internal static unsafe class TableWriter
{
    /// <summary>Gives each table its first label. Returns the label count, background included.</summary>
    public static int CountLabels(ReadOnlySpan<ComponentTable> tables)
    {
        int next = 1;
        foreach (ComponentTable table in tables)
        {
            table.FirstLabel = next;
            next = checked(next + table.KeptCount);
        }

        return next;
    }

    public static void Write(
        LabeledRuns runs, in LabelRequest request, in LabelTargets output, int count, ILabelSink sink)
    {
        int threads = runs.TableThreads;
        WorkerTeam.For(runs.Tables.Length, threads, new WriteTable(runs, output));
        if (output.Stats.IsPresent && request.NeedsFeatures && !runs.Tables.IsEmpty)
        {
            WriteColumns(runs, count, threads, sink);
        }

        runs.ShareLabels();
        if (output.Stats.IsPresent)
        {
            WriteBackground(
                runs, request.Width, request.Height, (int*)output.Stats.Row(0), (double*)output.Centroids.Row(0));
        }
    }

    /// <summary>The background is the whole image, less the components.</summary>
    private static void WriteBackground(LabeledRuns runs, long width, long height, int* stats, double* centroid)
    {
        ComponentSums background = ComponentSums.Empty;
        foreach (RunBand band in runs.Bands)
        {
            background.Add(band.Gaps);
        }

        background.Area = (int)(width * height);
        background.SumX = width * (width - 1) / 2 * height;
        background.SumY = height * (height - 1) / 2 * width;
        foreach (ComponentTable table in runs.Tables)
        {
            background.GrowBox(table.Discarded.Box);
            background.Area -= table.Published.Area;
            background.SumX -= table.Published.SumX;
            background.SumY -= table.Published.SumY;
        }

        if (background.Area == 0)
        {
            ComponentSums.WriteEmpty(stats, centroid);
        }
        else
        {
            background.Write(stats, centroid);
        }
    }

    private static void WriteColumns(LabeledRuns runs, int count, int threads, ILabelSink sink)
    {
        foreach (SummedMeasure measure in runs.Tables[0].Measures)
        {
            void* rows = sink.OpenTable(measure.Kind, count - 1, measure.RowSize);
            WorkerTeam.For(rows == null ? 0 : runs.Tables.Length, threads, new WriteColumn(runs, measure, rows));
        }
    }

    private readonly struct WriteTable(LabeledRuns runs, LabelTargets targets) : IParallelBody
    {
        public void Run(int index)
        {
            ComponentTable table = runs.Tables[index];
            table.Number();
            if (targets.Stats.IsPresent)
            {
                table.Publish(targets);
            }
        }
    }

    private readonly struct WriteColumn(LabeledRuns runs, SummedMeasure measure, void* rows) : IParallelBody
    {
        public void Run(int index) => measure.Publish(runs.Tables[index], rows);
    }
}
