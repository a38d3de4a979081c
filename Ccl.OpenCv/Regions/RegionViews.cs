using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Regions;

/// <summary>What a result makes, when asked, from its components' runs. Many threads may call it at once.</summary>
internal static unsafe class RegionViews
{
    public static Point[] Contour(ReadOnlySpan<PixelRun> runs) =>
        Trace(Verb.TraceComponent, runs, new PointsReceiver()).Points;

    public static ComponentPolygon[] Polygons(ReadOnlySpan<PixelRun> runs) =>
        Trace(Verb.TracePolygons, runs, new PolygonsReceiver()).Polygons;

    public static Mat Mask(ReadOnlySpan<PixelRun> runs)
    {
        fixed (PixelRun* first = runs)
        {
            var call = new MaskCall { Runs = ListOf(first, runs.Length) };
            EngineLink.Regions.Call(Verb.PaintComponent, &call, null);

            // No other thread can reach this Mat yet.
            var mask = new Mat(first[runs.Length - 1].Y - first->Y + 1, call.Width, MatType.CV_8UC1);
            call.Pixels = mask.DataPointer;
            EngineLink.Regions.Call(Verb.PaintComponent, &call, null);
            return mask;
        }
    }

    /// <summary><paramref name="size"/> is that of the image that was labeled.</summary>
    public static PixelStatistics[] MeasurePixels(Mat image, Size size, RegionMemory regions)
    {
        ArgumentNullException.ThrowIfNull(image);
        using var holder = Holder.Rent();
        MatView view = holder.Hold(image, nameof(image));
        string? fault = view.Dims > 2 ? $"The image has {view.Dims} dimensions, but must have two."
            : view.Cols != size.Width || view.Rows != size.Height
                ? $"The image is {view.Cols}x{view.Rows}, but the one that was labeled is {size.Width}x{size.Height}."
            : view.Type.Channels > 4
                ? $"The image has {view.Type.Channels} channels, but may have four at most. Split it first."
            : view.Type.Depth > PixelFormat.Half ? $"The image is {view.Type}. Use ConvertTo to make it CV_64F."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(image));
        }

        var statistics = new PixelStatistics[regions.Count];
        fixed (PixelStatistics* rows = statistics)
        {
            var call = new PixelsCall
            {
                Regions = regions.Pin(holder),
                Image = view.Pixels,
                Width = view.Cols,
                Height = view.Rows,
                Format = view.Format,
                MaxThreads = OpenCvThreads.Limit,

                // Both are four groups of four doubles, in one order.
                Rows = (PixelsRow*)rows,
            };
            EngineLink.Regions.Call(Verb.MeasurePixels, &call, null);
        }

        return statistics;
    }

    private static RunList ListOf(PixelRun* first, int count) =>
        new() { Runs = (Core.Contract.PixelRun*)first, Count = count };

    private static TReceiver Trace<TReceiver>(Verb verb, ReadOnlySpan<PixelRun> runs, TReceiver receiver)
        where TReceiver : class, IEndpoint
    {
        fixed (PixelRun* first = runs)
        {
            RunList list = ListOf(first, runs.Length);
            EngineLink.Regions.Call(verb, &list, receiver);
        }

        return receiver;
    }

    private sealed class PointsReceiver : IEndpoint
    {
        public Point[] Points { get; private set; } = [];

        public void Call(Verb verb, void* arguments, IEndpoint? caller)
        {
            var list = (VertexList*)arguments;
            Points = new ReadOnlySpan<Point>(list->Vertices, list->Count).ToArray();
        }
    }

    private sealed class PolygonsReceiver : IEndpoint
    {
        public ComponentPolygon[] Polygons { get; private set; } = [];

        public void Call(Verb verb, void* arguments, IEndpoint? caller)
        {
            var set = (PolygonSet*)arguments;
            var corner = (Point*)set->Corners;
            int* length = set->RingLengths;
            Polygons = new ComponentPolygon[set->Count];
            for (int i = 0; i < Polygons.Length; i++)
            {
                Point[] shell = NextRing();
                Point[][] holes = set->RingCounts[i] == 1 ? [] : new Point[set->RingCounts[i] - 1][];
                for (int hole = 0; hole < holes.Length; hole++)
                {
                    holes[hole] = NextRing();
                }

                Polygons[i] = new ComponentPolygon(shell, holes);
            }

            Point[] NextRing()
            {
                Point[] ring = new ReadOnlySpan<Point>(corner, *length++).ToArray();
                corner += ring.Length;
                return ring;
            }
        }
    }
}
