using Ccl.Core.Contract;
using Ccl.Core.Measures.Statistics;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Outputs.Painting;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Runtime;

namespace Ccl.Core.Boundary;

/// <summary>Finds contours, and makes what is asked of a finished result. Many threads may call it at once.</summary>
internal sealed unsafe class RegionEndpoint(ScanSettings? settings = null, TimeProvider? time = null)
    : IEndpoint, IDisposable
{
    private const int KeptBytes = 1 << 20;

    [ThreadStatic]
    private static ComponentTracer? idleTracer;

    private readonly ScratchPool<ContourFinder> finders =
        new(() => new ContourFinder(settings ?? ScanSettings.Default), time ?? TimeProvider.System);

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        switch (verb)
        {
            case Verb.FindContours:
                FindContours(*(ContourCall*)arguments, caller!);
                break;
            case Verb.TraceComponent:
                Trace(((RunList*)arguments)->Span, caller!);
                break;
            case Verb.PaintComponent:
                Paint(ref *(MaskCall*)arguments);
                break;
            case Verb.MeasurePixels:
                PixelsMeasure.Measure(*(PixelsCall*)arguments);
                break;
            case Verb.ColourLabels:
                LabelColours.Paint(*(ColourCall*)arguments);
                break;
            case Verb.CountRetainedBytes:
                *(long*)arguments = finders.RetainedBytes;
                break;
            case Verb.Close:
                Dispose();
                break;
            default:
                throw Endpoints.Unknown(verb);
        }
    }

    public void Dispose() => finders.Dispose();

    private static void Trace(ReadOnlySpan<PixelRun> runs, IEndpoint caller)
    {
        ComponentTracer tracer = idleTracer ?? new ComponentTracer();
        ReadOnlySpan<Vertex> corners = tracer.Trace(runs);
        fixed (Vertex* first = corners)
        {
            var list = new VertexList { Vertices = first, Count = corners.Length };
            caller.Call(Verb.TakeVertices, &list, null);
        }

        idleTracer = tracer.RetainedBytes <= KeptBytes ? tracer : null;
    }

    private static void Paint(ref MaskCall call)
    {
        if (call.Pixels == null)
        {
            (call.Left, int right) = MaskWriter.Columns(call.Runs.Span);
            call.Width = right - call.Left;
        }
        else
        {
            MaskWriter.Write(call.Runs.Span, call.Left, call.Width, call.Pixels);
        }
    }

    private void FindContours(in ContourCall call, IEndpoint caller)
    {
        ContourFinder finder = finders.Rent();
        try
        {
            finder.Find(call.Mask, call.Width, call.Height, call.Nesting, call.MaxThreads);
            ContourList found = finder.Contours;
            caller.Call(Verb.TakeContours, &found, null);
        }
        finally
        {
            finders.Return(finder);
        }
    }
}
