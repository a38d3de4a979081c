using Ccl.Core.Masks.Planes;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Morphology;

/// <summary>
/// Dilates whole planes. To erode is to dilate the background, which gives both OpenCV's default border.
/// </summary>
internal sealed unsafe class DilationSweep<TSimd>(BufferSet buffers, PlanePool planes, RuleGrain grain)
    where TSimd : unmanaged, ISimd<TSimd>
{
    // Up to this many sweeps are sooner done than watched.
    private const int UnwatchedSweeps = 8;

    private readonly NativeBuffer<ulong> scratchMemory = buffers.Native<ulong>();

    /// <summary>Returns a plane of the pool's, and leaves the source as it is.</summary>
    /// <remarks>
    /// An element with its anchor stops changing the image sooner or later, and one without may go round in a cycle. So
    /// each result is compared with one that is kept, ever less often (Brent's method), and whole cycles are left out.
    /// </remarks>
    public ulong* Run(DilationPlan plan, in BitLayout layout, ulong* source, bool invert, int threads)
    {
        ulong* current = source, kept = source;
        bool isWatching = plan.Sweeps > UnwatchedSweeps;
        for (long left = plan.Sweeps, since = 0, span = 1; left > 0;)
        {
            ulong* next = planes.Rent();
            Sweep(plan, layout, current, new BitRows(next, layout.Pitch, --left == 0 && invert), threads);
            GiveBack(current == kept ? source : current, source);
            current = next;
            since++;
            if (isWatching && left > 0 && AreEqual(current, kept, layout.Words))
            {
                // The last sweep is always run, as it may invert.
                left = ((left - 1) % since) + 1;
                isWatching = false;
            }
            else if (isWatching && since == span)
            {
                GiveBack(kept, source);
                kept = current;
                (since, span) = (0, 2 * span);
            }
        }

        GiveBack(kept == current ? source : kept, source);
        return current;
    }

    private static bool AreEqual(ulong* first, ulong* second, nint words)
    {
        for (nint at = 0; at < words; at += Array.MaxLength)
        {
            int count = (int)Math.Min(words - at, Array.MaxLength);
            if (!new Span<ulong>(first + at, count).SequenceEqual(new Span<ulong>(second + at, count)))
            {
                return false;
            }
        }

        return true;
    }

    private void GiveBack(ulong* plane, ulong* source)
    {
        if (plane != source)
        {
            planes.Return(plane);
        }
    }

    private void Sweep(DilationPlan plan, in BitLayout layout, ulong* source, in BitRows target, int threads)
    {
        Bounds.Assert(plan.Margin <= layout.Margin);
        var shares = RowShares.For(layout.Rows, threads, (plan.Overhang / layout.Pitch) + 1);
        long bandWords = Math.Max(grain.WordsPerBand, RowShares.PerOverhang * (long)plan.Overhang);
        long bands = Math.Max(1, shares.MostRows * (long)layout.Pitch / bandWords);
        nint bandRows = (nint)((shares.MostRows - 1) / bands) + 1;
        nint scratchWords = plan.SlotCount * Dilator<TSimd>.SlotWords(plan, bandRows * layout.Pitch);
        WorkerTeam.For(shares.Count, threads, new Share
        {
            Plan = plan,
            Layout = layout,
            Source = source,
            Target = target,
            Shares = shares,
            BandRows = bandRows,
            Scratch = CacheLine.Reserve(scratchMemory, (long)shares.Count * scratchWords),
            ScratchWords = scratchWords,
        });
    }

    private struct Share : IParallelBody
    {
        public DilationPlan Plan;
        public BitLayout Layout;
        public ulong* Source, Scratch;
        public BitRows Target;
        public RowShares Shares;
        public nint BandRows, ScratchWords;

        public readonly void Run(int index)
        {
            ulong* scratch = Scratch + (index * ScratchWords);
            for (nint top = Shares.Top(index), end = Shares.Top(index + 1); top < end; top += BandRows)
            {
                nint rows = Math.Min(BandRows, end - top), first = top * Layout.Pitch;
                Dilator<TSimd>.Dilate(
                    Plan, Source + first, Target.Words + first, rows * Layout.Pitch, Target.Flip, scratch);
                Layout.ClearGaps(Target.Words, top, top + rows);
            }
        }
    }
}
