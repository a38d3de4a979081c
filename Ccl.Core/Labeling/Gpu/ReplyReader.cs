using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>Reads a <see cref="Reply"/> from where the device put it: each item takes a band and some rows.</summary>
internal readonly unsafe struct ReplyReader(int* reply, ReplyPlan plan, LabeledRuns runs, Plane image) : IParallelBody
{
    private const double NanosecondsPerRun = 0.5, NanosecondsPerColumn = 1;

    /// <summary>Fills the runs and their table.</summary>
    public static void Read(GpuBuffer readback, in ReplyPlan plan, in LabelRequest request, LabeledRuns runs)
    {
        Bounds.Assert(plan.LengthWith(plan.TableRows) <= readback.Capacity);
        runs.Tables[0].Reset(plan.TableRows, request);
        double work = (plan.ListedRuns * NanosecondsPerRun) + (NanosecondsPerColumn * plan.TableRows * plan.Row.Length);
        var reader = new ReplyReader(readback.Current.Mapped, plan, runs, request.Image);
        WorkerTeam.For(runs.Bands.Length, ThreadCount.For(work, request.MaxThreads), reader);
    }

    public void Run(int index)
    {
        if (plan.ListedRuns != 0)
        {
            ReadRunLabels(index);
        }

        if (plan.Row.Length != 0)
        {
            long rows = plan.TableRows;
            int first = (int)(rows * index / runs.Bands.Length), end = (int)(rows * (index + 1) / runs.Bands.Length);
            plan.Row.Read(reply + plan.LengthWith(first), first, end, runs.Tables[0], image);
        }
    }

    private void ReadRunLabels(int index)
    {
        int first = 0;
        foreach (RunBand before in runs.Bands[..index])
        {
            first += before.NodeCount;
        }

        RunBand band = runs.Bands[index];
        Bounds.Assert(first + band.NodeCount <= plan.ListedRuns);
        var labels = new Span<int>(band.Nodes, band.NodeCount);
        new ReadOnlySpan<int>(reply + Reply.RunLabels + first, labels.Length).CopyTo(labels);

        // They index the table, so a device that has gone wrong must not be believed.
        if (labels.ContainsAnyExceptInRange(0, plan.TableRows - 1))
        {
            throw GpuFaultException.Impossible();
        }
    }
}
