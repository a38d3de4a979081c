using Ccl.Core.Contract;
using Ccl.Core.Outputs;
using Ccl.Core.Outputs.Painting;
using Ccl.Core.Outputs.Selecting;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline;

/// <summary>
/// Stage 3: from any back end's runs and sums to what the caller asked for. Serves one call at a time.
/// </summary>
internal sealed unsafe class OutputStage(BufferSet buffers, int vectorBits)
{
    private Painter? painter;
    private Selector? selector;
    private RegionStage? regions;
    private PredicateFilter? filter;

    /// <summary>Returns the number of labels, background included.</summary>
    public int Deliver(LabeledRuns runs, in LabelRequest request, ILabelSink sink)
    {
        bool hasDraftRegions = request.Selection.HasValue && Select(runs, request, sink);
        int count = TableWriter.CountLabels(runs.Tables);
        LabelTargets targets = sink.Open(request, count);
        TableWriter.Write(runs, request, targets, count, sink);
        if (hasDraftRegions)
        {
            regions!.Keep(filter!.Survivors(), request, sink);
        }
        else if (request.NeedsRegions)
        {
            Collect(runs, request, count, sink);
        }

        if (targets.Labels.IsPresent || targets.Mask.IsPresent)
        {
            (painter ??= Painter.Create(buffers, vectorBits)).Paint(runs, request, targets);
        }

        return count;
    }

    /// <summary>Returns whether the sink now holds the regions of a predicate's candidates.</summary>
    private bool Select(LabeledRuns runs, in LabelRequest request, ILabelSink sink)
    {
        Selection selection = request.Selection.GetValueOrDefault();
        Selector.ApplyLimits(runs, request);
        if (selection.AsksSink)
        {
            LabelRequest candidates = request with { LabelSize = 0, WantsMask = false, WantsRegions = false };
            int count = TableWriter.CountLabels(runs.Tables);
            LabelTargets targets = sink.Open(candidates, count);
            TableWriter.Write(runs, candidates, targets, count, sink);
            if (candidates.NeedsRegions)
            {
                Collect(runs, candidates, count, sink);
            }

            runs.UnshareLabels();
            (filter ??= new PredicateFilter(buffers)).Ask(runs.Tables, count, sink);
        }

        (selector ??= new Selector(buffers)).ApplyQuotas(runs, selection);
        return selection.AsksSink && request.MeasuresRegions;
    }

    private void Collect(LabeledRuns runs, in LabelRequest request, int count, ILabelSink sink) =>
        (regions ??= new RegionStage(buffers)).Deliver(runs, request, count - 1, sink);
}
