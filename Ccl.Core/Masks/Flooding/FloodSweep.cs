using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Flooding;

/// <summary>
/// Floods a plane from seeds or from its edges: each band by itself, and then what is left across the seams.
/// </summary>
internal sealed unsafe class FloodSweep(BufferSet buffers, PlanePool planes)
{
    private const int MostRows = 8;

    private readonly NativeBuffer<uint> queueMemory = buffers.Native<uint>();

    /// <summary>Returns a plane of the pool's: what of <paramref name="open"/> is not reached.</summary>
    /// <param name="layout">With a gap after each row and slice.</param>
    /// <param name="open">Where the flood may go.</param>
    /// <param name="seeds">Where it starts, or null for the image's edges or the volume's faces.</param>
    /// <param name="diagonal">Whether pixels touch at their corners.</param>
    /// <param name="threads">How many may work on it.</param>
    public ulong* Run(in BitLayout layout, ulong* open, ulong* seeds, bool diagonal, int threads)
    {
        Bounds.Assert(layout.Pitch * 64L > layout.Width && (layout.Depth == 1 || layout.SliceRows > layout.Height));
        nint* rows = stackalloc nint[MostRows];
        int rowCount = ListRows(layout, diagonal, rows);
        nint words = (nint)checked((uint)layout.Words), seamWords = rows[rowCount - 1];

        // Each seam is gone over on one thread, so there are no more bands than threads.
        long mostBands = words / (2L * RowShares.PerOverhang * seamWords);
        var bands = new RowShares(layout.Rows, (int)Math.Clamp(mostBands, 1, threads));
        var flood = new WordFlood
        {
            Open = open,
            Dry = planes.Rent(),
            Seeds = planes.Rent(),
            Queue = queueMemory.Reserve((long)words + bands.Count),
            First = 0,
            End = words,
            Rows = rows,
            RowCount = rowCount,
            Diagonal = diagonal,
        };
        WorkerTeam.For(bands.Count, threads, new Band(layout, flood, seeds, bands));
        for (int band = 1; band < bands.Count; band++)
        {
            nint seam = bands.Top(band) * layout.Pitch;
            flood.Resume(seam - seamWords, seam + seamWords);
        }

        flood.Run();
        planes.Return(flood.Seeds);
        return flood.Dry;
    }

    /// <summary>Lists how far away the rows are that touch a row, in rising order.</summary>
    private static int ListRows(in BitLayout layout, bool diagonal, nint* rows)
    {
        int count = 0, deep = layout.Depth > 1 ? 1 : 0;
        for (int dz = -deep; dz <= deep; dz++)
        {
            for (int dy = -1; dy <= 1; dy++)
            {
                if ((dz != 0 || dy != 0) && (diagonal || dz == 0 || dy == 0))
                {
                    rows[count++] = ((dz * layout.SliceRows) + dy) * layout.Pitch;
                }
            }
        }

        return count;
    }

    private readonly struct Band(BitLayout layout, WordFlood whole, ulong* seeds, RowShares bands) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            nint top = bands.Top(index), bottom = bands.Top(index + 1), first = top * layout.Pitch;
            WordFlood flood =
                whole with { First = first, End = bottom * layout.Pitch, Queue = whole.Queue + first + index };
            nuint bytes = (nuint)(flood.End - first) * sizeof(ulong);
            NativeMemory.Copy(flood.Open + first, flood.Dry + first, bytes);
            NativeMemory.Clear(flood.Seeds + first, bytes);
            if (seeds == null)
            {
                SeedEdges(ref flood, top, bottom);
            }

            for (nint word = first; seeds != null && word < flood.End; word++)
            {
                flood.Seed(word, seeds[word]);
            }

            flood.Run();
        }

        [MethodImpl(Compile.HotLoop)]
        private void SeedEdges(ref WordFlood flood, nint top, nint bottom)
        {
            nint last = (layout.Width - 1) / 64;
            (nint z, nint y) = Math.DivRem(top, layout.SliceRows);
            for (nint row = top; row < bottom; row++, y++)
            {
                (z, y) = y == layout.SliceRows ? (z + 1, 0) : (z, y);

                // A single slice is an image, and has only its four edges.
                bool isFace =
                    y == 0 || y == layout.Height - 1 || (layout.Depth > 1 && (z == 0 || z == layout.Depth - 1));
                nint first = row * layout.Pitch;
                for (nint i = 0; isFace && i <= last; i++)
                {
                    flood.Seed(first + i, ulong.MaxValue);
                }

                flood.Seed(first, 1);
                flood.Seed(first + last, 1UL << (layout.Width - 1));
            }
        }
    }
}
