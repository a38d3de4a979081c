using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Cpu;

/// <summary>Fills a band's table, with one update for each run.</summary>
internal static unsafe class BandMeasurer
{
    private const int Batch = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(RunBand band, ComponentTable table, in LabelRequest request)
    {
        RowRuns runs = band.Row;
        bool hasFeatures = request.NeedsFeatures;
        runs.Start(band, request);
        for (int y = band.Top; y < band.Bottom; y++)
        {
            runs.Read(y);
            AddRuns(runs, y, table.Sums);
            if (hasFeatures)
            {
                RunFeatures.Add(runs, y, table, request);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRuns(RowRuns runs, int y, ComponentSums* all)
    {
        Vector128<int> toBox = Vector128.Create(0, -1, y, ~(y + 1));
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

                Add(all + *component, box, area, (squares - area) >> 1, y);
                component += Batch;
                continue;
            }

            for (stop = stop < end ? stop : end; edge < stop; edge += 2)
            {
                long start = edge[0], length = edge[1] - start;
                Add(all + *component++, Vector128.CreateScalar(*(double*)edge).AsInt32() ^ toBox, length, (((2 * start) + length - 1) * length) >> 1, y);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ComponentSums* sums, Vector128<int> box, long area, long sumX, int y)
    {
        sums->GrowBox(box);
        sums->Area += (int)area;
        sums->SumX += sumX;
        sums->SumY += area * y;
    }
}
