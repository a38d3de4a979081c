using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Joining;

/// <summary>
/// Joins the components that lie within a gap of one another. The runs stay as they are, and each group's entries in
/// the tables merge into its first. Serves one call at a time.
/// </summary>
internal sealed unsafe class GapJoiner(BufferSet buffers)
{
    private const double NanosecondsPerRun = 12;

    private readonly RunList list = new(buffers);
    private readonly NativeBuffer<int> parents = buffers.Native<int>();
    private readonly NativeBuffer<int> values = buffers.Native<int>();
    private readonly NativeBuffer<ComponentRun> spare = buffers.Native<ComponentRun>();
    private readonly NativeBuffer<(int Table, int Index)> entries = buffers.Native<(int, int)>();
    private readonly List<NativeBuffer<ulong>> skylines = [];

    public void Join(LabeledRuns labeled, in LabelRequest request, JoinGap gap)
    {
        list.Read(labeled, request);
        if (list.ComponentCount < 2)
        {
            return;
        }

        RunForest.Plant(parents.Reserve(list.ComponentCount + 64L), 0, list.ComponentCount);
        int shares = ThreadCount.For(list.Count * NanosecondsPerRun, request.MaxThreads);
        var groups = new SharedForest(parents.Items, list.ComponentCount);
        if (gap.Rows == 0 && !request.MultiValued)
        {
            WorkerTeam.For(shares, shares, new RowMerger(list, shares, gap.Columns, groups));
        }
        else
        {
            CoverSkylines(request, gap, shares, groups);
        }

        MergeEntries(labeled, groups);
    }

    private void CoverSkylines(in LabelRequest request, JoinGap gap, int shares, SharedForest groups)
    {
        while (skylines.Count < shares)
        {
            skylines.Add(buffers.Native<ulong>());
        }

        ComponentRun* runs = request.MultiValued ? SortByValue(request.Image) : list.Runs;
        WorkerTeam.For(shares, shares, new JoinShare
        {
            Runs = runs,
            Count = list.Count,
            Shares = shares,
            Values = request.MultiValued ? values.Items : null,
            Width = request.Width,
            Columns = gap.Columns,
            Rows = gap.Rows,
            Groups = groups,
            Skylines = skylines,
        });
    }

    /// <summary>Puts each value's runs together, still in raster order. A component's value is read once.</summary>
    [MethodImpl(Compile.HotLoop)]
    private ComponentRun* SortByValue(Plane image)
    {
        int* valueOf = values.Reserve(list.ComponentCount);
        int seen = 0;
        for (ComponentRun* run = list.Runs, end = run + list.Count; run < end; run++)
        {
            if (run->Component == seen)
            {
                valueOf[seen++] = image.ValueAt(run->Start, run->Y);
            }
        }

        return RadixSort.Sort(list.Runs, spare.Reserve(list.Count), list.Count, new ByValue(valueOf));
    }

    [MethodImpl(Compile.HotLoop)]
    private void MergeEntries(LabeledRuns labeled, SharedForest groups)
    {
        (int Table, int Index)* entryOf = entries.Reserve(list.ComponentCount);
        for (int place = 0, component = 0; place < labeled.Tables.Length; place++)
        {
            ComponentTable table = labeled.Tables[place];
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] < ComponentTable.Kept)
                {
                    continue;
                }

                int first = groups.Find(component);
                entryOf[component] = (place, i);
                if (first != component++)
                {
                    labeled.Merge(place, i, entryOf[first].Table, entryOf[first].Index);
                }
            }
        }
    }

    private readonly struct ByValue(int* values) : ISortKey<ComponentRun>
    {
        public ulong Of(ComponentRun* item) => (uint)values[item->Component];
    }

    //  # # - - - . . . . .     Each run is lengthened by one more than the gap's width. Two runs are then near
    //  . . . . # # - - - .     enough exactly if they share a column, and lie few enough rows apart.
    private struct JoinShare : IParallelBody
    {
        public required ComponentRun* Runs;
        public required int Count;
        public required int Shares;
        public required int* Values;
        public required int Width;
        public required int Columns;
        public required int Rows;
        public required SharedForest Groups;
        public required List<NativeBuffer<ulong>> Skylines;

        [MethodImpl(Compile.HotLoop)]
        public readonly void Run(int index)
        {
            ComponentRun* runs = Runs;
            int own = (int)((long)Count * index / Shares), end = (int)((long)Count * (index + 1) / Shares);
            var skyline = new Skyline(Skylines[index], Width);

            // The skyline is built up from the first run that this share's runs can reach.
            int oldest = own;
            while (oldest > 0 && AreNear(runs + oldest - 1, runs + own, Rows + 1L))
            {
                oldest--;
            }

            for (int next = oldest; next < end;)
            {
                ComponentRun* first = runs + next;
                while (!AreNear(runs + oldest, first, Rows + 1L))
                {
                    oldest++;
                }

                // Runs that chain along their row cover the skyline as one.
                long last = (long)first->End + Columns;
                for (next++; next < end && runs[next].Start <= last && AreNear(first, runs + next, rows: 0); next++)
                {
                    last = (long)runs[next].End + Columns;
                    if (runs[next].Component != runs[next - 1].Component)
                    {
                        Groups.Union(runs[next].Component, first->Component);
                    }
                }

                skyline.Cover(first->Start, (int)Math.Min(last, Width - 1), runs, (int)(first - runs), oldest, Groups);
            }
        }

        /// <summary>Whether two runs have one value, and the later is at most so many rows down.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly bool AreNear(ComponentRun* earlier, ComponentRun* later, long rows) =>
            later->Y - earlier->Y <= rows && (Values == null || Values[earlier->Component] == Values[later->Component]);
    }
}
