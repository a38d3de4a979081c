using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Cpu;

/// <summary>Fills a stripe's table, with one update for each run.</summary>
internal static unsafe class StripeMeasurer
{
    private const int Batch = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(Stripe stripe, in LabelRequest request)
    {
        ComponentTable table = stripe.Table;
        RowRuns runs = stripe.LastRow;
        bool pairs = request.Adjacency == Adjacency.EightByBlocks;
        bool hasExtras = table.Values != null || table.Shapes != null || table.Intensities != null;
        EdgeWord* line = stripe.Words;
        int* nodes = stripe.Nodes;
        for (int y = stripe.Top, width = request.Width; y < stripe.Bottom; y++)
        {
            EdgeWord* nextLine = line;
            int* nextNodes = nodes;
            runs.Decode(ref nextLine, ref nextNodes, y, width, pairs);
            if (!pairs || (y & 1) == 1)
            {
                line = nextLine;
                nodes = nextNodes;
            }

            (int area, long sumX) = AddRuns(runs, y, table.Sums);
            if (area < width)
            {
                AddGaps(runs, y, width, width - area, ((long)width * (width - 1) / 2) - sumX, ref table.Background);
            }

            if (hasExtras)
            {
                RunFeatures.Add(runs, y, table, request);
            }
        }
    }

    /// <summary>Returns the totals of the row, from which the background's follow by subtraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Area, long SumX) AddRuns(RowRuns runs, int y, ComponentSums* all)
    {
        Vector128<int> toBox = Vector128.Create(0, -1, y, ~(y + 1));
        long rowArea = 0, rowSumX = 0;
        int* component = runs.Components;
        for (int* edge = runs.Edges, end = edge + (2 * (nint)runs.Count); edge < end;)
        {
            // Updates of one component wait on each other through memory, so a batch of its runs is summed first.
            int* stop = edge + (2 * Batch);
            Vector128<int> first = Vector128.Create(*component);
            if (stop <= end && ((Vector128.Load(component) ^ first) | (Vector128.Load(component + 4) ^ first)) == Vector128<int>.Zero)
            {
                Vector128<int> box = Vector128.Create(edge[0], stop[-1], 0, 0) ^ toBox;
                long area = 0, squares = 0;
                for (; edge < stop; edge += 2)
                {
                    long start = edge[0], after = edge[1];
                    area += after - start;
                    squares += (after - start) * (after + start);
                }

                Add(all + *component, box, area, (squares - area) >> 1, y, ref rowArea, ref rowSumX);
                component += Batch;
                continue;
            }

            for (stop = stop < end ? stop : end; edge < stop; edge += 2)
            {
                long start = edge[0], length = edge[1] - start;
                Add(all + *component++, Vector128.CreateScalar(*(double*)edge).AsInt32() ^ toBox, length, (((2 * start) + length - 1) * length) >> 1, y, ref rowArea, ref rowSumX);
            }
        }

        return ((int)rowArea, rowSumX);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ComponentSums* sums, Vector128<int> box, long area, long sumX, int y, ref long rowArea, ref long rowSumX)
    {
        sums->GrowBox(box);
        sums->Area += (int)area;
        sums->SumX += sumX;
        sums->SumY += area * y;
        rowArea += area;
        rowSumX += sumX;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddGaps(RowRuns runs, int y, int width, int area, long sumX, ref ComponentSums background)
    {
        // Runs of different values abut, so the first gap may lie behind several.
        int* edges = runs.Edges;
        int left = 0, right = width;
        for (nint i = 0; i < runs.Count && edges[2 * i] == left && left < background.Left; i++)
        {
            left = edges[(2 * i) + 1];
        }

        for (nint i = runs.Count - 1; i >= 0 && edges[(2 * i) + 1] == right && right > background.Right; i--)
        {
            right = edges[2 * i];
        }

        background.GrowBox(Vector128.Create(left, ~right, y, ~(y + 1)));
        background.Area += area;
        background.SumX += sumX;
        background.SumY += (long)area * y;
    }
}
