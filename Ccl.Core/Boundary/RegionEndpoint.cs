using Ccl.Core.Contract;
using Ccl.Core.Measures.Statistics;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Outputs.Painting;
using Ccl.Core.Outputs.Polygons;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Runtime;

namespace Ccl.Core.Boundary;

/// <summary>Finds contours, and makes what is asked of a finished result. Many threads may call it at once.</summary>
internal sealed unsafe class RegionEndpoint(ScanSettings? settings = null, TimeProvider? time = null)
    : IEndpoint, IDisposable
{
    private readonly ScratchPool<Tracers> pool =
        new(() => new Tracers(settings ?? ScanSettings.Default), time ?? TimeProvider.System);

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        switch (verb)
        {
            case Verb.FindContours or Verb.TraceComponent or Verb.TracePolygons:
                Trace(verb, arguments, caller!);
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
                *(long*)arguments = pool.RetainedBytes;
                break;
            case Verb.Close:
                Dispose();
                break;
            default:
                throw Endpoints.Unknown(verb);
        }
    }

    public void Dispose() => pool.Dispose();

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

    private static void Lend(ReadOnlySpan<Vertex> corners, IEndpoint caller)
    {
        fixed (Vertex* first = corners)
        {
            var list = new VertexList { Vertices = first, Count = corners.Length };
            caller.Call(Verb.TakeVertices, &list, null);
        }
    }

    private void Trace(Verb verb, void* arguments, IEndpoint caller)
    {
        Tracers tracers = pool.Rent();
        try
        {
            switch (verb)
            {
                case Verb.FindContours:
                    tracers.Masks.Find((ContourCall*)arguments, caller);
                    break;
                case Verb.TraceComponent:
                    Lend(tracers.Contours.TraceFirst(((RunList*)arguments)->Span), caller);
                    break;
                default:
                    PolygonSet polygons = tracers.Polygons.Trace(((RunList*)arguments)->Span);
                    caller.Call(Verb.TakePolygons, &polygons, null);
                    break;
            }
        }
        finally
        {
            pool.Return(tracers);
        }
    }

    private sealed class Tracers(ScanSettings settings) : IScratch
    {
        public BufferSet Buffers { get; } = new();

        public ContourFinder Masks => field ??= new ContourFinder(Buffers, settings);

        public ComponentTracer Contours => field ??= new ComponentTracer(Buffers);

        public PolygonTracer Polygons => field ??= new PolygonTracer(Buffers);
    }
}
