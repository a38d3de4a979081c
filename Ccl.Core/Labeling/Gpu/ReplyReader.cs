using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// Brings a frame's <see cref="Reply"/> back. Waiting for the number of components would cost a submission, so it copies
/// as many rows as recent frames suggest, and goes back for more only if those were too few.
/// </summary>
internal sealed unsafe class ReplyReader(IGpuDevice device, BufferSet buffers)
{
    private const int FirstGuess = 1024, FewestSpareRows = 32;

    // Rows on the device cost memory but no time, so up to here there is one for every run, and they cannot run out.
    private const int GenerousLength = 16 << 20;

    private readonly StagedBuffer reply = new(device, buffers);
    private int? recentCount;
    private int copiedRows;

    public IGpuBuffer Buffer => reply.Current;

    public void Forget() => recentCount = null;

    /// <summary>Makes room on the device.</summary>
    public ReplyPlan Plan(in LabelRequest request, int runCount)
    {
        var plan = new ReplyPlan(request.NeedsRunLabels ? runCount : 0, TableRows: 0, new TableRow(request));
        if (request.NeedsSums)
        {
            long wanted = Math.Min(runCount, Math.Max(GenerousLength / plan.Row.Length, 2L * (recentCount ?? 0)));
            long possible = Math.Max(0, device.Limits.MaxBufferLength - plan.LengthWith(0)) / plan.Row.Length;
            plan = plan with { TableRows = (int)Math.Min(wanted, possible) };
        }

        reply.Reserve(plan.LengthWith(plan.TableRows));
        return plan;
    }

    /// <summary>Ends a frame's commands with the copy.</summary>
    public void Download(CommandList list, in ReplyPlan plan)
    {
        long guess = recentCount is int count ? (long)count + Math.Max(FewestSpareRows, count / (plan.Row.IsWide ? 9 : 4)) : FirstGuess;
        copiedRows = (int)Math.Min(guess, plan.TableRows);
        reply.Download(list, (int)plan.LengthWith(copiedRows));
    }

    /// <summary>
    /// Once the list is submitted, fills the runs and their table. Returns false if the frame must be planned and run again.
    /// </summary>
    public bool Read(CommandList list, in ReplyPlan plan, in LabelRequest request, LabeledRuns runs)
    {
        int count = reply.Downloaded[Reply.ComponentCount];
        if (count > runs.RunCount || count < Math.Min(1, runs.RunCount) || reply.Downloaded[Reply.RunCount] != plan.ListedRuns)
        {
            throw GpuFaultException.Impossible();
        }

        if (request.NeedsSums)
        {
            GpuBuffer.CheckFits(device, plan.LengthWith(count));
            recentCount = Math.Max(count, recentCount - (recentCount / 8) ?? 0);
            if (count > plan.TableRows)
            {
                return false;
            }
        }

        runs.Tables[0].Reset(count, request);
        if (plan.ListedRuns != 0)
        {
            ReadRunLabels(runs, count);
        }

        if (request.NeedsSums)
        {
            ReadTable(list, plan, request, runs.Tables[0]);
        }

        return true;
    }

    private void ReadRunLabels(LabeledRuns runs, int count)
    {
        int* next = reply.Downloaded + Reply.RunLabels;
        foreach (RunBand band in runs.Bands)
        {
            var labels = new Span<int>(band.Nodes, band.NodeCount);
            new ReadOnlySpan<int>(next, labels.Length).CopyTo(labels);
            next += labels.Length;

            // They index the table, so a device that has gone wrong must not be believed.
            if (labels.ContainsAnyExceptInRange(0, count - 1))
            {
                throw GpuFaultException.Impossible();
            }
        }
    }

    private void ReadTable(CommandList list, in ReplyPlan plan, in LabelRequest request, ComponentTable table)
    {
        plan.Row.Read(reply.Downloaded + plan.TableAt, 0, Math.Min(copiedRows, table.Count), table, request);
        if (copiedRows < table.Count)
        {
            reply.Download(list, (table.Count - copiedRows) * plan.Row.Length, start: (int)plan.LengthWith(copiedRows));
            list.Submit();
            plan.Row.Read(reply.Downloaded, copiedRows, table.Count, table, request);
        }
    }
}
