using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// A labeler's buffers on the device, which serve one frame at a time. Waiting for the number of components would cost
/// a submission, so it copies back as many rows as recent frames suggest, and goes back only if those were too few.
/// </summary>
internal sealed unsafe class PassRunner : IDisposable
{
    private const int FirstGuess = 1024, FewestSpareRows = 32;

    // Rows on the device cost memory but no time, so up to here there is one for every run, and they cannot run out.
    private const int GenerousLength = 16 << 20;

    private readonly object gate = new();
    private readonly BufferSet buffers = new();
    private readonly IGpuDevice device;
    private readonly CommandList list;
    private readonly GpuBuffer input, planes, parents, ranks, reply;
    private int? recentCount;

    public PassRunner(IGpuDevice device)
    {
        this.device = device;
        list = new CommandList(device);
        (input, planes, parents, ranks, reply) = (Add(), Add(), Add(), Add(), Add());

        GpuBuffer Add() => buffers.Add(new GpuBuffer(device, GpuMemory.Device));
    }

    public long RetainedBytes => buffers.RetainedBytes;

    /// <summary>
    /// Labels the <paramref name="length"/> integers in the upload buffer. The readback buffer then holds the whole
    /// <see cref="Reply"/>, of which this returns the parts, with a table row for each component and no more.
    /// </summary>
    public ReplyPlan Run(in LabelRequest request, in Forest forest, int length, int runCount, Staging staging)
    {
        lock (gate)
        {
            list.Reset();
            PackedImage grey = PackedImage.IntensityOf(request);
            long planesLength = forest.PlanesLength(grey);
            IGpuBuffer packed = input.Reserve(length);
            IGpuBuffer derived = planesLength == 0 ? packed : planes.Reserve(planesLength);
            var on = new ForestBuffers(
                packed, PackedImage.Of(request), Bits: request.MultiValued ? derived : packed,
                parents.Reserve(forest.NodeCount), ranks.Reserve(forest.RanksLength));
            list.Upload(staging.Upload.Current, packed, length);
            if (request.MultiValued)
            {
                forest.FindRuns(list, on);
            }

            if (grey.IsPresent)
            {
                forest.TransposeGrey(list, on, grey, derived);
            }

            while (true)
            {
                ReplyPlan plan = Plan(request, runCount);
                forest.Merge(list, on);
                forest.Number(list, on, reply.Current, plan);
                forest.Measure(list, on, reply.Current, plan, derived, grey.Depth);
                if (Fetch(plan, runCount, staging.Readback) is int count)
                {
                    return plan with { TableRows = count };
                }
            }
        }
    }

    public void ForgetFrames()
    {
        lock (gate)
        {
            recentCount = null;
        }
    }

    /// <inheritdoc cref="BufferSet.Trim()"/>
    public bool Trim()
    {
        lock (gate)
        {
            return buffers.Trim();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            buffers.Dispose();
        }
    }

    /// <summary>Makes room on the device.</summary>
    private ReplyPlan Plan(in LabelRequest request, int runCount)
    {
        var plan = new ReplyPlan(request.NeedsRunLabels ? runCount : 0, TableRows: 0, new TableRow(request));
        if (plan.Row.Length != 0)
        {
            long wanted = Math.Min(runCount, Math.Max(GenerousLength / plan.Row.Length, 2L * (recentCount ?? 0)));
            long possible = Math.Max(0, device.Limits.MaxBufferLength - plan.LengthWith(0)) / plan.Row.Length;
            plan = plan with { TableRows = (int)Math.Min(wanted, possible) };
        }

        reply.Reserve(plan.LengthWith(plan.TableRows));
        return plan;
    }

    /// <summary>Submits the frame. Returns its number of components, or null if it must be planned again.</summary>
    private int? Fetch(in ReplyPlan plan, int runCount, GpuBuffer readback)
    {
        long guess = recentCount is int recent
            ? (long)recent + Math.Max(FewestSpareRows, recent / (plan.Row.IsWide ? 9 : 4))
            : FirstGuess;
        int* header = Download(plan.LengthWith((int)Math.Min(guess, plan.TableRows)), readback);
        int count = header[Reply.ComponentCount];
        if (count > runCount || count < Math.Min(1, runCount) || header[Reply.RunCount] != plan.ListedRuns)
        {
            throw GpuFaultException.Impossible();
        }

        if (plan.Row.Length != 0)
        {
            GpuBuffer.CheckFits(device, plan.LengthWith(count));
            recentCount = Math.Max(count, recentCount - (recentCount / 8) ?? 0);
            if (count > plan.TableRows)
            {
                return null;
            }

            if (count > guess)
            {
                Download(plan.LengthWith(count), readback);
            }
        }

        return count;
    }

    private int* Download(long length, GpuBuffer readback)
    {
        Bounds.Assert(length <= reply.Capacity);
        list.Download(reply.Current, readback.Reserve(length), (int)length);
        list.Submit();
        return readback.Current.Mapped;
    }
}
