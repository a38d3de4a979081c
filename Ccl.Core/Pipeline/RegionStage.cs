using Ccl.Core.Contract;
using Ccl.Core.Measures;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline;

/// <summary>The part of stage 3 that works on each component's runs. Serves one call at a time.</summary>
internal sealed unsafe class RegionStage
{
    private readonly RegionCollector collector;
    private readonly RegionStore own;
    private readonly RegionMeasure[] measures;

    // The sink's table for each measure, as it was last opened.
    private readonly nint[] tables;

    public RegionStage(BufferSet buffers)
    {
        collector = new RegionCollector(buffers);
        own = new RegionStore(buffers);
        measures = MeasureCatalog.OfRegions(buffers);
        tables = new nint[measures.Length];
    }

    /// <summary>Sorts the runs by component, for the sink if the request wants them, and measures them.</summary>
    public void Deliver(LabeledRuns numbered, in LabelRequest request, int components, ILabelSink sink)
    {
        RegionList regions = collector.Collect(numbered, request, components, request.WantsRegions ? sink : own);
        for (int i = 0; i < measures.Length; i++)
        {
            if ((request.Measures & measures[i].Kind) != 0)
            {
                tables[i] = (nint)sink.OpenTable(measures[i].Kind, components, measures[i].RowSize);
                measures[i].Measure(regions, (void*)tables[i], request);
            }
        }
    }

    /// <summary>After a delivery for a predicate, keeps its survivors, so that nothing is measured twice.</summary>
    public void Keep(ReadOnlySpan<int> survivors, in LabelRequest request, ILabelSink sink)
    {
        if (request.WantsRegions)
        {
            own.CopyTo(sink, survivors);
        }

        for (int i = 0; i < measures.Length; i++)
        {
            if ((request.Measures & measures[i].Kind) != 0)
            {
                // The new table may be the old one, in which rows only move toward the front.
                long size = measures[i].RowSize;
                var kept = (byte*)sink.OpenTable(measures[i].Kind, survivors.Length, measures[i].RowSize);
                for (int row = 0; row < survivors.Length; row++)
                {
                    Bounds.Index(survivors[row], own.Regions.Count);
                    Buffer.MemoryCopy((byte*)tables[i] + (survivors[row] * size), kept + (row * size), size, size);
                }
            }
        }
    }
}
