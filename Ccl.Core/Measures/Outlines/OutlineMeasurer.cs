using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Outputs.Contours;

namespace Ccl.Core.Measures.Outlines;

/// <summary>Measures components' outlines from their runs, with no native OpenCV. One instance serves one thread at a time.</summary>
internal sealed class OutlineMeasurer
{
    private readonly ComponentTracer tracer = new();
    private readonly ContourHull hulls = new();

    public long RetainedBytes => tracer.RetainedBytes + hulls.RetainedBytes;

    /// <summary>Measures one component, whose runs are in raster order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OutlineRow Measure(ReadOnlySpan<PixelRun> runs)
    {
        ReadOnlySpan<Vertex> contour = tracer.Trace(runs);
        ReadOnlySpan<Vertex> hull = hulls.Find(contour, runs[^1].Y - runs[0].Y + 1);
        (double perimeter, double area) = Polygon.Measure(contour);
        (double minFeret, double maxFeret) = Polygon.Ferets(hull);
        return new OutlineRow
        {
            Perimeter = perimeter,
            Area = area,
            ConvexArea = Polygon.Measure(hull).Area,
            MinFeret = minFeret,
            MaxFeret = maxFeret,
            MinAreaRect = SmallestRectangle.Around(hull),
            HoleCount = tracer.HoleCount,
        };
    }
}
