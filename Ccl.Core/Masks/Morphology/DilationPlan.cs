using System.Runtime.InteropServices;

namespace Ccl.Core.Masks.Morphology;

/// <summary>A dilation as a list of passes, the last of which gives the answer.</summary>
/// <remarks>
/// The gap between two rows is wider than the element reaches, so an image is one long string of bits, and an offset in it is
/// dy * pitch + dx. A pass ORs a few shifted copies of earlier ones, and so the length that is covered grows by a factor each time:
/// <code>
///    source   x
///    pass 0   x x x x                            4 taps on the source
///    pass 1   x x x x|x x x x|x x x x|x x x      4 taps on pass 0, the last of them overlapping
/// </code>
/// Blocks are taken narrowest first, and each is widened from the one before.
/// </remarks>
internal sealed class DilationPlan
{
    // A pass costs about as much as two more taps.
    private const int Growth = 4, MostTapsAcross = 5;

    // Bounds the scratch buffers that wait to be read.
    private const int MostPassesPending = 6;

    private readonly List<Block> blocks = [];
    private readonly List<Pass> passes = [];
    private readonly List<Tap> taps = [];
    private readonly List<Tap> pending = [];
    private readonly List<int> slotLastReaders = [];

    public ReadOnlySpan<Pass> Passes => CollectionsMarshal.AsSpan(passes);

    public int SlotCount => slotLastReaders.Count;

    /// <summary>How many words longer than the band a scratch buffer must be.</summary>
    public nint Overhang { get; private set; }

    /// <summary>How many words before and after the band the source is read.</summary>
    public nint Margin { get; private set; }

    public ReadOnlySpan<Tap> TapsOf(in Pass pass) => CollectionsMarshal.AsSpan(taps).Slice(pass.FirstTap, pass.TapCount);

    /// <summary>Takes up a step for an image of this size. Returns how many columns it reaches to either side.</summary>
    public long Choose(MorphologyStep step, int width, int height)
    {
        blocks.Clear();
        step.AddBlocks(blocks, width, height);
        blocks.Sort(static (a, b) => (a.X.Length, a.X.First, a.Y.First).CompareTo((b.X.Length, b.X.First, b.Y.First)));
        long reach = 0;
        foreach (Block block in blocks)
        {
            reach = Math.Max(reach, block.X.Reach);
        }

        return reach;
    }

    /// <summary>Plans the chosen step for rows that are <paramref name="pitch"/> words apart.</summary>
    public void Build(nint pitch)
    {
        passes.Clear();
        taps.Clear();
        long rowBits = pitch * 64L;
        if (blocks is [Block only])
        {
            // Down first: the rows that two bands both need then go through the cheaper half alone.
            Cover(Widen(Stretch.Point(Tap.Source), only.Y, rowBits).Pass, 0, only.X, 1);
        }
        else
        {
            CoverBlocks(rowBits);
        }

        Flush();
        FindRanges();
        AssignSlots();
    }

    private void CoverBlocks(long rowBits)
    {
        var across = Stretch.Point(Tap.Source);
        foreach (Block block in blocks)
        {
            if (across.Extent.Length < block.X.Length)
            {
                across = Widen(across, block.X, 1);
            }

            Cover(across.Pass, block.X.First - across.Extent.First, block.Y, rowBits);
        }
    }

    /// <summary>Adds to the answer a pass, moved by <paramref name="offset"/> and drawn out over <paramref name="extent"/>.</summary>
    private void Cover(int pass, long offset, Extent extent, long unit)
    {
        Stretch stretch = Approach(Stretch.Point(pass), extent, unit);
        if (pending.Count + MostTapsAcross > Pass.MaxTaps || (pending.Count > 0 && passes.Count - pending[0].Pass > MostPassesPending))
        {
            pending.Add(new Tap(Flush(), 0));
        }

        Tile(pending, stretch, extent, unit, offset);
    }

    private Stretch Widen(Stretch stretch, Extent extent, long unit) =>
        stretch.Extent == extent ? stretch : Join(Approach(stretch, extent, unit), extent, unit);

    /// <summary>Grows a stretch until a few copies of it cover <paramref name="extent"/>.</summary>
    private Stretch Approach(Stretch stretch, Extent extent, long unit)
    {
        while (stretch.Extent.Length * MostTapsAcross < extent.Length)
        {
            long first = stretch.Extent.First;
            stretch = Join(stretch, new Extent(first, first + (stretch.Extent.Length * Growth) - 1), unit);
        }

        return stretch;
    }

    private Stretch Join(Stretch stretch, Extent extent, long unit)
    {
        int firstTap = taps.Count;
        Tile(taps, stretch, extent, unit, 0);
        return new Stretch(EndPass(firstTap), extent);
    }

    private static void Tile(List<Tap> list, Stretch stretch, Extent extent, long unit, long offset)
    {
        long last = extent.Last - stretch.Extent.Last;
        for (long shift = extent.First - stretch.Extent.First; shift < last; shift += stretch.Extent.Length)
        {
            list.Add(new Tap(stretch.Pass, offset + (shift * unit)));
        }

        list.Add(new Tap(stretch.Pass, offset + (last * unit)));
    }

    private int Flush()
    {
        int firstTap = taps.Count;
        taps.AddRange(pending);
        pending.Clear();
        return EndPass(firstTap);
    }

    private int EndPass(int firstTap)
    {
        passes.Add(new Pass { FirstTap = firstTap, TapCount = taps.Count - firstTap, Start = nint.MaxValue, End = nint.MinValue });
        return passes.Count - 1;
    }

    /// <summary>Works back from the answer to how much of each pass is read.</summary>
    private void FindRanges()
    {
        Span<Pass> all = CollectionsMarshal.AsSpan(passes);
        all[^1].Start = all[^1].End = 0;
        Overhang = Margin = 0;
        for (int reader = all.Length - 1; reader >= 0; reader--)
        {
            ref Pass pass = ref all[reader];
            pass.Start &= -BitPlane.LineWords;
            Overhang = Math.Max(Overhang, pass.End - pass.Start);
            foreach (Tap tap in TapsOf(pass))
            {
                nint start = pass.Start + tap.FirstWord, end = pass.End + tap.LastWord;
                if (tap.Pass == Tap.Source)
                {
                    Margin = Math.Max(Margin, Math.Max(-start, end));
                    continue;
                }

                ref Pass read = ref all[tap.Pass];
                read.Start = Math.Min(read.Start, start);
                read.End = Math.Max(read.End, end);
                read.LastReader = Math.Max(read.LastReader, reader);
            }
        }
    }

    private void AssignSlots()
    {
        slotLastReaders.Clear();
        Span<Pass> all = CollectionsMarshal.AsSpan(passes);
        for (int index = 0; index < all.Length - 1; index++)
        {
            int slot = 0;
            while (slot < SlotCount && slotLastReaders[slot] >= index)
            {
                slot++;
            }

            if (slot == SlotCount)
            {
                slotLastReaders.Add(0);
            }

            slotLastReaders[slot] = all[index].LastReader;
            all[index].Slot = slot;
        }
    }

    /// <summary>A pass in which each bit is the OR of those at the offsets <paramref name="Extent"/>, along one axis.</summary>
    private readonly record struct Stretch(int Pass, Extent Extent)
    {
        public static Stretch Point(int pass) => new(pass, default);
    }
}
