using Ccl.Core.Contract;
using Ccl.Core.Outputs;
using Ccl.Core.Outputs.Painting;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Outputs.Selecting;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline;

/// <summary>Stage 3: from any back end's runs and sums to what the caller asked for. Serves one call at a time.</summary>
internal sealed unsafe class OutputStage(BufferSet buffers, int vectorBits)
{
    private readonly TableWriter tables = new();
    private Painter? painter;
    private Selector? selector;
    private RegionCollector? collector;
    private PredicateFilter? filter;

    /// <summary>Returns the number of labels, background included.</summary>
    public int Deliver(LabeledRuns runs, in LabelRequest request, ILabelSink sink)
    {
        bool hasDraftRegions = request.Selection.HasValue && Select(runs, request, sink);
        int count = TableWriter.CountLabels(runs.Tables);
        LabelTargets targets = sink.Open(request, count);
        tables.Write(runs, request, targets, count);
        if (hasDraftRegions)
        {
            targets.Regions!.Keep(filter!.Survivors());
        }
        else if (targets.Regions is { } regions)
        {
            Collect(runs, request, count, regions);
        }

        if (targets.Labels.IsPresent || targets.Mask.IsPresent)
        {
            (painter ??= Painter.Create(buffers, vectorBits)).Paint(runs, request, targets);
        }

        return count;
    }

    /// <summary>Returns whether the sink now holds the regions of a draft.</summary>
    private bool Select(LabeledRuns runs, in LabelRequest request, ILabelSink sink)
    {
        Selection selection = request.Selection.GetValueOrDefault();
        Selector.ApplyLimits(runs.Tables, selection, request.Width, request.SliceHeight);
        if (selection.AsksSink)
        {
            LabelRequest draft = request with { LabelSize = 0, WantsMask = false, WantsRegions = false };
            int count = TableWriter.CountLabels(runs.Tables);
            LabelTargets targets = sink.Open(draft, count);
            tables.Write(runs, draft, targets, count);
            if (targets.Regions is { } regions)
            {
                Collect(runs, draft, count, regions);
            }

            runs.UnshareLabels();
            (filter ??= new PredicateFilter(buffers)).Ask(runs.Tables, count, sink);
        }

        (selector ??= new Selector(buffers)).ApplyQuotas(runs.Tables, selection);
        return selection.AsksSink && request.WantsOutlines;
    }

    private void Collect(LabeledRuns runs, in LabelRequest request, int count, RegionStore regions) =>
        (collector ??= new RegionCollector(buffers)).Collect(runs, request, count - 1, regions);
}
