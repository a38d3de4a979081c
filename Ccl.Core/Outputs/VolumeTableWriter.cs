using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs;

/// <summary>Writes a volume's table of components, once they are numbered: the row of label i + 1 is item i.</summary>
internal static unsafe class VolumeTableWriter
{
    private const double NanosecondsPerRow = 8;

    public static void Write(LabeledRuns runs, int labelCount, int maxThreads, ILabelSink sink)
    {
        var rows = (VolumeRow*)sink.OpenTable(MeasureKinds.Voxels, labelCount - 1, sizeof(VolumeRow));
        foreach (ComponentTable table in runs.Tables)
        {
            int threads = ThreadCount.For(table.Count * NanosecondsPerRow, maxThreads);
            int shares = ThreadCount.Items(threads);
            WorkerTeam.For(shares, threads, new WriteShare(table, shares, rows, labelCount - 1));
        }
    }

    private readonly struct WriteShare(ComponentTable table, int shares, VolumeRow* rows, int rowCount) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            for (long i = (long)table.Count * index / shares, end = table.Count * (index + 1L) / shares; i < end; i++)
            {
                int label = table.Labels[i];
                if (label <= ComponentTable.Dropped)
                {
                    continue;
                }

                Bounds.Index(label - 1, rowCount);
                ComponentSums* flat = table.Sums + i;
                DepthSums* depth = table.Depths + i;
                rows[label - 1] = new VolumeRow
                {
                    Left = flat->Left,
                    Top = flat->Top,
                    Front = depth->Front,
                    Right = flat->Right,
                    Bottom = flat->Bottom,
                    Back = depth->Back,
                    Volume = flat->Area,
                    Value = table.Values == null ? 0 : table.Values[i],
                    SumX = flat->SumX,
                    SumY = flat->SumY,
                    SumZ = depth->SumZ,
                };
            }
        }
    }
}
