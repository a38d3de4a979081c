using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Morphology;

/// <summary>A dilation as a list of passes, the last of which gives the answer.</summary>
/// <remarks>
/// A plane is one long string of bits, and an offset in it is dz * slice + dy * pitch + dx. A pass ORs a few shifted
/// copies of earlier ones, and so the length that is covered grows by a factor each time:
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

    /// <summary>How often the image is gone over.</summary>
    public int Sweeps { get; private set; }

    /// <summary>How many columns it reaches to either side.</summary>
    public long ReachAcross { get; private set; }

    public long ReachDown { get; private set; }

    public int SlotCount => slotLastReaders.Count;

    /// <summary>How many words longer than the band a scratch buffer must be.</summary>
    public nint Overhang { get; private set; }

    /// <summary>How many words before and after the band the source is read.</summary>
    public nint Margin { get; private set; }

    public ReadOnlySpan<Tap> TapsOf(in Pass pass) =>
        CollectionsMarshal.AsSpan(taps).Slice(pass.FirstTap, pass.TapCount);

    /// <summary>Takes up an element, less the offsets that join no two pixels of an image of this size.</summary>
    public void Choose(ReadOnlySpan<Block> element, int iterations, in BitLayout size)
    {
        // The iterations of one box that holds the anchor are one larger box.
        int scale = element is [{ HoldsAnchor: true }] ? iterations : 1;
        Sweeps = iterations / scale;
        ReachAcross = ReachDown = 0;
        blocks.Clear();
        foreach (Block block in element)
        {
            Extent x = block.X.Scale(scale).Clip(size.Width - 1), y = block.Y.Scale(scale).Clip(size.Height - 1);
            Extent z = block.Z.Scale(scale).Clip(size.Depth - 1);
            if (x.Length > 0 && y.Length > 0 && z.Length > 0)
            {
                blocks.Add(new Block(x, y, z));
                ReachAcross = Math.Max(ReachAcross, x.Reach);
                ReachDown = Math.Max(ReachDown, y.Reach);
            }
        }

        blocks.Sort(static (a, b) => (a.X.Length, a.X.First, a.Y.First).CompareTo((b.X.Length, b.X.First, b.Y.First)));
    }

    /// <summary>Plans the chosen element for planes of this layout.</summary>
    public void Build(in BitLayout layout)
    {
        passes.Clear();
        taps.Clear();
        long rowBits = layout.Pitch * 64L, sliceBits = rowBits * layout.SliceRows;
        if (blocks is [Block only])
        {
            // The long ways first: what two bands both need then goes through the cheaper half alone.
            int deep = Widen(Stretch.Point(Tap.Source), only.Z, sliceBits).Pass;
            Cover(Widen(Stretch.Point(deep), only.Y, rowBits).Pass, 0, only.X, 1);
        }
        else
        {
            CoverBlocks(rowBits, sliceBits);
        }

        Flush();
        FindRanges();
        AssignSlots();
    }

    private void CoverBlocks(long rowBits, long sliceBits)
    {
        var across = Stretch.Point(Tap.Source);
        foreach (Block block in blocks)
        {
            if (across.Extent.Length < block.X.Length)
            {
                across = Widen(across, block.X, 1);
            }

            long offset = block.X.First - across.Extent.First;
            if (block.Z.Length == 1)
            {
                Cover(across.Pass, offset + (block.Z.First * sliceBits), block.Y, rowBits);
            }
            else if (block.Y.Length == 1)
            {
                Cover(across.Pass, offset + (block.Y.First * rowBits), block.Z, sliceBits);
            }
            else
            {
                Cover(Widen(Stretch.Point(across.Pass), block.Y, rowBits).Pass, offset, block.Z, sliceBits);
            }
        }
    }

    /// <summary>
    /// Adds to the answer a pass, moved by <paramref name="offset"/> and drawn out over <paramref name="extent"/>.
    /// </summary>
    private void Cover(int pass, long offset, Extent extent, long unit)
    {
        Stretch stretch = Approach(Stretch.Point(pass), extent, unit);
        if (pending.Count + MostTapsAcross > Pass.MaxTaps
            || (pending.Count > 0 && passes.Count - pending[0].Pass > MostPassesPending))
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
        passes.Add(
            new Pass
            {
                FirstTap = firstTap,
                TapCount = taps.Count - firstTap,
                Start = nint.MaxValue,
                End = nint.MinValue,
            });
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
            pass.Start &= -CacheLine.Words;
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

    /// <summary>
    /// A pass in which each bit is the OR of those at the offsets <paramref name="Extent"/>, along one axis.
    /// </summary>
    private readonly record struct Stretch(int Pass, Extent Extent)
    {
        public static Stretch Point(int pass) => new(pass, default);
    }
}
