using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Fills one section of the table. A thread votes once for each component in its word, into a groupshared slot, and
/// each slot then votes once into global memory. So a large component costs global atomics for each tile, not for each
/// pixel. Intensities come as <see cref="TransposeGrey"/> leaves them.
/// </summary>
[ThreadGroupSize(Tiles.WordColumns, Tiles.WordRows, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Measure(
    ReadWriteBuffer<int> bits,
    ReadWriteBuffer<int> labels,
    ReadWriteBuffer<int> grey,
    ReadWriteBuffer<int> table,
    int width,
    int height,
    int startsAt,
    int columnShift,
    int rowShift,
    int kind,
    int sectionAt,
    int rowLength,
    int tableRows,
    int greyAt,
    int greyDepth) : IComputeShader
{
    private const int Slots = Tiles.Words, Probes = 4, Free = -1;

    [GroupShared(Slots)]
    private static readonly int[] owners = null!;

    [GroupShared(Slots * Columns.SectionLength)]
    private static readonly int[] votes = null!;

    public void Execute()
    {
        int thread = GroupIds.Index;
        int column = ThreadIds.X;
        int y = ThreadIds.Y;
        owners[thread] = Free;
        for (int i = 0; i < Columns.SectionLength; i++)
        {
            votes[(i * Slots) + thread] = 0;
        }

        Hlsl.GroupMemoryBarrierWithGroupSync();
        if (column * 32 < width && y < height)
        {
            VoteWord(column * 32, y);
        }

        Hlsl.GroupMemoryBarrierWithGroupSync();
        if (owners[thread] != Free)
        {
            Flush(thread, TablePlace(owners[thread]));
        }
    }

    /// <summary>The bits that are as the one at <paramref name="bit"/>.</summary>
    private static uint Alike(uint plane, int bit) => Runs.Has(plane, bit) ? plane : ~plane;

    // A place to vote is a slot or, counting on from the slots, an index into the table.
    private int TablePlace(int label) => Slots + sectionAt + (label * rowLength);

    private int LabelAt(int x, int y) => labels[Nodes.At(x, y, (width + 31) >> 5, columnShift, rowShift)];

    //  labels     7 . 9 . 7 . 7     The low bits of each run's label go into four planes. Runs that agree in all four
    //  ones       1 . 1 . 1 . 1     nearly always share a label, so finding one label's runs takes few reads.
    //  twos       1 . 0 . 1 . 1
    private void VoteWord(int x, int y)
    {
        int index = (y * ((width + 31) >> 5)) + (x >> 5);
        uint word = (uint)bits[index];
        uint starts = Runs.StartsOrStored((int)word, bits[startsAt + index], startsAt);
        uint ones = 0u;
        uint twos = 0u;
        uint fours = 0u;
        uint eights = 0u;
        for (uint each = starts; each != 0u; each &= each - 1u)
        {
            int place = Runs.FirstBit(each);
            uint low = (uint)LabelAt(x + place, y);
            ones |= (low & 1u) << place;
            twos |= ((low >> 1) & 1u) << place;
            fours |= ((low >> 2) & 1u) << place;
            eights |= ((low >> 3) & 1u) << place;
        }

        uint waiting = starts;
        while (waiting != 0u)
        {
            int bit = Runs.FirstBit(waiting);
            int label = LabelAt(x + bit, y);
            uint pixels = Runs.First(word, starts & (~0u << bit));
            uint alike = Alike(ones, bit) & Alike(twos, bit) & Alike(fours, bit) & Alike(eights, bit);
            for (uint other = alike & waiting & ~pixels; other != 0u; other &= other - 1u)
            {
                int otherBit = Runs.FirstBit(other);
                pixels |= LabelAt(x + otherBit, y) == label ? Runs.First(word, starts & (~0u << otherBit)) : 0u;
            }

            waiting &= ~pixels;

            // When the table is too short the host runs everything again.
            if (label < tableRows)
            {
                Vote(Claim(label), pixels, x, y);
            }
        }
    }

    /// <summary>A tile's labels seldom collide. One that finds no slot votes straight into the table.</summary>
    private int Claim(int label)
    {
        int place = TablePlace(label);
        for (int probe = 0; probe < Probes && place >= Slots; probe++)
        {
            int slot = (label + (probe * 37)) & (Slots - 1);
            Hlsl.InterlockedCompareExchange(ref owners[slot], Free, label, out int owner);
            place = owner == Free || owner == label ? slot : place;
        }

        return place;
    }

    private void Vote(int place, uint pixels, int x, int y)
    {
        if (kind == Columns.Stats)
        {
            VoteStats(place, pixels, x, y);
        }
        else if (kind == Columns.Shape)
        {
            VoteShape(place, pixels, x, y);
        }
        else
        {
            VoteIntensity(place, pixels, x, y);
        }
    }

    private void VoteStats(int place, uint pixels, int x, int y)
    {
        int area = (int)Hlsl.CountBits(pixels);
        int left = x + Runs.FirstBit(pixels);
        Raise(place, Columns.Left, Columns.Ceiling - left);
        Raise(place, Columns.FirstPixel, Columns.Ceiling - ((y * width) + left));
        Raise(place, Columns.Right, x + (int)Hlsl.FirstBitHigh(pixels) + 1);
        Raise(place, Columns.Bottom, y + 1);
        AddWide(place, Columns.SumX, (x * area) + Sums.OfPlaces(pixels), 0);
        AddWide(place, Columns.SumY, y * area, 0);
        Add(place, Columns.Area, area);
    }

    private void VoteShape(int place, uint pixels, int x, int y)
    {
        int area = (int)Hlsl.CountBits(pixels);
        int offsets = Sums.OfPlaces(pixels);
        AddProduct(place, Columns.SumXX, x, (x * area) + (2 * offsets), Sums.OfSquaredPlaces(pixels));
        AddProduct(place, Columns.SumXY, y, (x * area) + offsets, 0);
        AddProduct(place, Columns.SumYY, y, y * area, 0);
    }

    private void VoteIntensity(int place, uint pixels, int x, int y)
    {
        int rowWords = (width + 31) >> 5;
        int first = greyAt + Tiles.WordOrder(x >> 5, y, rowWords, height);
        int loaded = -1;
        int packed = 0;
        int darkest = Columns.Ceiling;
        int brightest = 0;
        int total = 0;
        int weighted = 0;
        for (uint rest = pixels; rest != 0u; rest &= rest - 1u)
        {
            int bit = Runs.FirstBit(rest);
            int part = bit >> (5 - greyDepth);
            if (part != loaded)
            {
                packed = grey[first + (part * rowWords * height)];
                loaded = part;
            }

            int value = Pixels.Extract(packed, bit, greyDepth);
            darkest = Hlsl.Min(darkest, value);
            brightest = Hlsl.Max(brightest, value);
            total += value;
            weighted += bit * value;
        }

        Raise(place, Columns.Darkest, Columns.Ceiling - darkest);
        Raise(place, Columns.Brightest, brightest);
        AddWide(place, Columns.Total, total, 0);
        AddProduct(place, Columns.WeightedX, x, total, weighted);
        AddProduct(place, Columns.WeightedY, y, total, 0);
    }

    private void Flush(int slot, int place)
    {
        for (int maximum = 0; maximum < Columns.Maxima; maximum++)
        {
            Raise(place, maximum, votes[(maximum * Slots) + slot]);
        }

        for (int sum = Columns.Maxima; sum < Columns.Maxima + Columns.Sums; sum++)
        {
            AddWide(place, sum, votes[(sum * Slots) + slot], votes[((sum + Columns.Sums) * Slots) + slot]);
        }
    }

    private void Raise(int place, int column, int value)
    {
        if (place < Slots)
        {
            Hlsl.InterlockedMax(ref votes[(column * Slots) + place], value);
        }
        else if (value != 0)
        {
            // A stale read is only ever too low, so it costs an atomic and no more.
            if (table[place - Slots + column] < value)
            {
                Hlsl.InterlockedMax(ref table[place - Slots + column], value);
            }
        }
    }

    /// <summary>Adds a * b + c.</summary>
    private void AddProduct(int place, int column, int a, int b, int c)
    {
        uint low = ((uint)a * (uint)b) + (uint)c;
        AddWide(place, column, (int)low, Sums.High(a, b) + (low < (uint)c ? 1 : 0));
    }

    /// <summary>A 64-bit sum from 32-bit atomics: the one thread that wraps the low word adds the carry.</summary>
    private void AddWide(int place, int column, int low, int high)
    {
        uint after = (uint)Add(place, column, low) + (uint)low;
        int carried = high + (after < (uint)low ? 1 : 0);
        if (carried != 0)
        {
            Add(place, column + Columns.Sums, carried);
        }
    }

    private int Add(int place, int column, int value)
    {
        int before = 0;
        if (place < Slots)
        {
            Hlsl.InterlockedAdd(ref votes[(column * Slots) + place], value, out before);
        }
        else
        {
            Hlsl.InterlockedAdd(ref table[place - Slots + column], value, out before);
        }

        return before;
    }
}
