using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;

namespace Ccl.Core.Boundary;

/// <summary>Puts the questions of stage 3 to the binding.</summary>
internal sealed unsafe class CallerSink : ILabelSink, IDisposable
{
    // So that a warm call allocates nothing. A call inside a call makes another.
    [ThreadStatic]
    private static CallerSink? spare;

    private IEndpoint? caller;

    public static CallerSink Rent(IEndpoint caller)
    {
        ref CallerSink? slot = ref spare;
        CallerSink sink = slot ?? new CallerSink();
        slot = null;
        sink.caller = caller;
        return sink;
    }

    public void Dispose()
    {
        caller = null;
        spare = this;
    }

    public LabelTargets Open(in LabelRequest request, int count)
    {
        fixed (LabelRequest* pinned = &Unsafe.AsRef(in request))
        {
            var question = new OutputsQuestion { Request = pinned, Count = count };
            caller!.Call(Verb.OpenOutputs, &question, null);
            return question.Targets;
        }
    }

    public void* OpenTable(MeasureKinds measure, int rows, int rowSize)
    {
        var question = new TableQuestion { Measure = measure, Rows = rows, RowSize = rowSize };
        caller!.Call(Verb.OpenTable, &question, null);
        return question.Memory;
    }

    public RegionList OpenRegions(int count, long runCount)
    {
        var question = new RegionsQuestion { RunCount = runCount, Regions = new RegionList { Count = count } };
        caller!.Call(Verb.OpenRegions, &question, null);
        return question.Regions;
    }

    public bool Admits(int label)
    {
        var question = new AdmitQuestion { Label = label };
        caller!.Call(Verb.Admit, &question, null);
        return question.IsAdmitted;
    }

    public void NoteFallback(int device, string reason)
    {
        fixed (char* characters = reason)
        {
            var notice = new FallbackNotice { Device = device, Reason = new Text(characters, reason.Length) };
            caller!.Call(Verb.TakeFallback, &notice, null);
        }
    }
}
