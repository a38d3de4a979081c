using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Joining;

/// <summary>
/// Joins a mask's runs where no row may lie between them, as for words. That needs no <see cref="Skyline"/>: a run is
/// compared with the one before it, and in each neighbouring row with the first that ends no sooner. Any other within
/// its reach is chained to that one. No loop has a branch that depends on the picture.
/// </summary>
internal readonly unsafe struct RowMerger(RunList list, int shares, int columns, SharedForest groups) : IParallelBody
{
    private const int Batch = 256;
    private const long OneRow = 1L << 32;

    [MethodImpl(Compile.HotLoop)]
    public void Run(int index)
    {
        ComponentRun* first = list.Runs + ((long)list.Count * index / shares);
        ComponentRun* end = list.Runs + (list.Count * (index + 1L) / shares);
        if (first == end)
        {
            return;
        }

        Pair* pairs = stackalloc Pair[Batch];
        for (ComponentRun* run = first == list.Runs ? first + 1 : first; run < end; run += Batch)
        {
            Join(pairs, FindAlongRows(run, run + Math.Min(end - run, Batch), pairs));
        }

        for (ComponentRun* upper = list.From(Math.Max(0, first->Y - 1)), lower = first; lower < end;)
        {
            Join(pairs, FindAcrossRows(ref upper, ref lower, (nint)Math.Min(end - lower, Batch), pairs));
        }
    }

    /// <summary>Orders runs by row, and then by where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Place(ComponentRun* run) => *(long*)&run->End;

    [MethodImpl(Compile.HotLoop)]
    private Pair* FindAlongRows(ComponentRun* run, ComponentRun* end, Pair* pair)
    {
        for (int gap = columns; run < end; run++)
        {
            (pair->A, pair->B) = (run[-1].Component, run->Component);
            bool isNear = (run[-1].Y == run->Y) & (run->Start - run[-1].End <= gap);
            pair += (isNear & (run[-1].Component != run->Component)) ? 1 : 0;
        }

        return pair;
    }

    /// <summary>Merges the list of runs with itself, one row down, for so many steps.</summary>
    [MethodImpl(Compile.HotLoop)]
    private Pair* FindAcrossRows(ref ComponentRun* nextUpper, ref ComponentRun* nextLower, nint steps, Pair* pair)
    {
        ComponentRun* upper = nextUpper, lower = nextLower;
        for (int gap = columns; steps > 0; steps--)
        {
            Bounds.Assert(upper <= lower && lower < list.Runs + list.Count);
            (pair->A, pair->B) = (upper->Component, lower->Component);
            bool isNear =
                (upper->Y + 1 == lower->Y) & (upper->Start - lower->End <= gap) & (lower->Start - upper->End <= gap);
            pair += (isNear & (upper->Component != lower->Component)) ? 1 : 0;
            long upperEndsFirst = (Place(upper) + OneRow - Place(lower)) >> 63;
            upper = (ComponentRun*)((byte*)upper + (sizeof(ComponentRun) & upperEndsFirst));
            lower = (ComponentRun*)((byte*)lower + (sizeof(ComponentRun) & ~upperEndsFirst));
        }

        nextUpper = upper;
        nextLower = lower;
        return pair;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(Pair* pair, Pair* end)
    {
        Bounds.Index(end - pair, Batch + 1);
        for (; pair < end; pair++)
        {
            groups.Union(pair->A, pair->B);
        }
    }

    private struct Pair
    {
        public int A;
        public int B;
    }
}
