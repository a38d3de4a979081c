using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Selecting;

/// <summary>Drops the components that a selection does not keep, with the tables shared among threads.</summary>
internal sealed unsafe class Selector(BufferSet buffers)
{
    private readonly List<Ranking> rankings = [];

    public static void ApplyLimits(LabeledRuns runs, in LabelRequest request)
    {
        Selection selection = request.Selection.GetValueOrDefault();
        if (selection.MinArea > 1 || selection.MaxArea < int.MaxValue || selection.ExcludeBorder)
        {
            var limits = new Limits(selection, request.Width, request.SliceHeight);
            int depth = selection.ExcludeBorder ? request.Stack.Depth : 0;
            WorkerTeam.For(runs.Tables.Length, runs.TableThreads, new DropOutsideLimits(runs, limits, depth));
        }
    }

    public void ApplyQuotas(LabeledRuns runs, in Selection selection)
    {
        if (selection.KeepLargestPerValue is int each)
        {
            KeepLargest(runs, each, isPerValue: true);
        }

        if (selection.KeepLargest is int quota)
        {
            KeepLargest(runs, quota, isPerValue: false);
        }
    }

    /// <summary>Each thread ranks some tables, the rankings are merged, and each table is held against that.</summary>
    private void KeepLargest(LabeledRuns runs, int quota, bool isPerValue)
    {
        int entries = 0, kept = 0;
        foreach (ComponentTable table in runs.Tables)
        {
            table.FirstEntry = entries;
            entries += table.Count;
            kept += table.KeptCount;
        }

        if (kept <= quota)
        {
            return;
        }

        // Where most components would stay in each ranking, merging them would take as long as ranking alone.
        int threads = runs.TableThreads;
        int shares = Math.Clamp(kept / quota / 2, 1, Math.Min(threads, runs.Tables.Length));
        for (int i = 0; i < shares; i++)
        {
            if (i == rankings.Count)
            {
                rankings.Add(new Ranking(buffers));
            }

            rankings[i].Reset(quota, isPerValue);
        }

        WorkerTeam.For(shares, threads, new RankShare(runs, rankings, shares));
        for (int i = 1; i < shares; i++)
        {
            rankings[0].Add(rankings[i]);
        }

        WorkerTeam.For(runs.Tables.Length, threads, new DropUnranked(runs, rankings[0]));
    }

    private readonly struct Limits(in Selection selection, int width, int height) : IComponentTest
    {
        private readonly int minArea = Math.Max(selection.MinArea, 0), maxArea = Math.Max(selection.MaxArea, 0);
        private readonly int border = selection.ExcludeBorder ? -1 : 0;

        /// <summary>Each difference is negative if the component is past that limit.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Fails(ComponentSums* sums, int index)
        {
            int margins = (sums->Left - 1) | (sums->Top - 1) | (width + sums->NotRight) | (height + sums->NotBottom);
            return ((sums->Area - minArea) | (maxArea - sums->Area) | (margins & border)) >> 31;
        }
    }

    private readonly struct Ends(DepthSums* depths, int depth) : IComponentTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Fails(ComponentSums* sums, int index) =>
            ((depths[index].Front - 1) | (depth - 1 - depths[index].Back)) >> 31;
    }

    private readonly struct DropOutsideLimits(LabeledRuns runs, Limits limits, int depth) : IParallelBody
    {
        public void Run(int index)
        {
            ComponentTable table = runs.Tables[index];
            table.Filter(limits);

            // A single slice is an image, all of which would otherwise be border.
            if (depth > 1)
            {
                table.Filter(new Ends(table.Depths, depth));
            }
        }
    }

    private readonly struct RankShare(LabeledRuns runs, List<Ranking> rankings, int shares) : IParallelBody
    {
        public void Run(int index)
        {
            int count = runs.Tables.Length;
            foreach (ComponentTable table in runs.Tables[(count * index / shares)..(count * (index + 1) / shares)])
            {
                rankings[index].Add(table);
            }
        }
    }

    private readonly struct DropUnranked(LabeledRuns runs, Ranking ranking) : IParallelBody
    {
        public void Run(int index) => ranking.DropOthers(runs.Tables[index]);
    }
}
