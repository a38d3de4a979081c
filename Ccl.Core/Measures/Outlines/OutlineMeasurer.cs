using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures.Outlines;

/// <summary>Measures outlines from runs, with no native OpenCV. It serves one thread at a time.</summary>
internal sealed class OutlineMeasurer(BufferSet buffers)
{
    private readonly ComponentTracer tracer = new(buffers);
    private readonly ContourHull hulls = new(buffers);

    /// <param name="runs">One component's, in raster order.</param>
    /// <param name="imageWidth">No run reaches past it.</param>
    /// <param name="mayHavePieces">Whether the runs may form several 8-connected pieces.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OutlineRow Measure(ReadOnlySpan<PixelRun> runs, int imageWidth, bool mayHavePieces)
    {
        ReadOnlySpan<Vertex> contour = mayHavePieces
            ? tracer.TraceFirst(runs)
            : tracer.TraceConnected(runs, imageWidth);
        (double perimeter, double area) = Polygon.Measure(contour);
        int pieces = 1;
        for (; mayHavePieces && !(contour = tracer.TraceNext()).IsEmpty; pieces++)
        {
            (double length, double inside) = Polygon.Measure(contour);
            perimeter += length;
            area += inside;
        }

        ReadOnlySpan<Vertex> hull = hulls.Find(tracer.Traced, runs[^1].Y - runs[0].Y + 1);
        (double minFeret, double maxFeret) = Polygon.Ferets(hull);
        return new OutlineRow
        {
            Perimeter = perimeter,
            Area = area,
            ConvexArea = Polygon.Measure(hull).Area,
            MinFeret = minFeret,
            MaxFeret = maxFeret,
            MinAreaRect = SmallestRectangle.Around(hull),
            HoleCount = tracer.HolesLessPieces + pieces,
        };
    }
}
