using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Measures;

/// <summary>
/// Measures a mask from its edge words without decoding a run. A word is cut where its component changes, which in
/// most words it never does, and each segment is measured from its bits, both rows of a pair at once.
/// </summary>
internal static unsafe class WordMeasurer<TRule>
    where TRule : struct, ILineRule
{
    // BMI2 only for its cheap mask of low bits.
    public static bool IsSupported => Avx2.IsSupported && Bmi2.X64.IsSupported;

    /// <summary><paramref name="changes"/> is what <see cref="ComponentChanges"/> gives for the stretch.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Measure(in Stretch stretch, byte* changes, int width, ComponentSums* table)
    {
        SegmentBatch batch;
        nint run = 0;
        for (EdgeWord* word = stretch.First; word < stretch.End;)
        {
            nint count = Cut(ref word, stretch.End, stretch.Nodes - 1, changes, ref run, &batch);
            Add(&batch, count, width, table);
        }
    }

    /// <summary>Fills the batch, and pads it to whole vectors with empty segments.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static nint Cut(
        ref EdgeWord* next, EdgeWord* end, int* lastNodes, byte* changes, ref nint begun, SegmentBatch* batch)
    {
        EdgeWord* word = next;
        nint run = begun;
        ulong* segment = batch->Upper, full = segment + SegmentBatch.Length;
        for (; word < end && segment < full; word++, segment++)
        {
            ulong starts = word->Starts, upper = word->Upper, lower = TRule.Pairs ? word->Lower : 0;
            ulong count = ulong.PopCount(starts);

            // The first start is a cut only if a run comes into the word before it.
            ulong cuts = Bmi2.X64.ZeroHighBits(*(ulong*)(changes + (run >> 3)) >> (int)(run & 7), count)
                & (((upper | lower) ^ starts) | ~1UL);
            if (cuts != 0)
            {
                cuts = WordBits.Deposit(cuts, starts);
                do
                {
                    ulong before = ~cuts & (cuts - 1);
                    int component = lastNodes[run + RunLinker.Count(starts & before)];
                    Put(segment++, upper & before, lower & before, word, component);
                    upper &= ~before;
                    lower &= ~before;
                    cuts &= cuts - 1;
                }
                while (cuts != 0);
            }

            run += (nint)count;
            Put(segment, upper, lower, word, lastNodes[run]);
        }

        Bounds.Assert(segment + Vector256<ulong>.Count <= batch->Upper + SegmentBatch.Room);
        for (int plane = 0; plane < 4; plane++)
        {
            Vector256<ulong>.Zero.Store(segment + (plane * SegmentBatch.Room));
        }

        segment[2 * SegmentBatch.Room] = word->Place;
        next = word;
        begun = run;
        return (nint)(segment - batch->Upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ulong* segment, ulong upper, ulong lower, EdgeWord* word, int component)
    {
        segment[0] = upper;
        if (TRule.Pairs)
        {
            segment[SegmentBatch.Room] = lower;
        }

        segment[2 * SegmentBatch.Room] = word->Place;
        Bounds.Assert(component >= 0);
        segment[3 * SegmentBatch.Room] = (uint)component;
    }

    /// <summary>Each 64-bit lane is a segment.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Add(SegmentBatch* batch, nint count, int width, ComponentSums* table)
    {
        Vector256<uint> toPixels = Vector256.Create(6UL).AsUInt32(), rowEnd = Vector256.Create(width).AsUInt32();
        for (ulong* segment = batch->Upper, end = segment + count; segment < end; segment += 4)
        {
            Vector256<ulong> upper = Vector256.Load(segment);
            Vector256<ulong> lower = TRule.Pairs ? Vector256.Load(segment + SegmentBatch.Room) : default;
            uint* places = (uint*)(segment + (2 * SegmentBatch.Room));
            Vector256<uint> origin = Avx2.ShiftLeftLogicalVariable(Vector256.Load(places), toPixels);
            Vector256<uint> next = Avx2.ShiftLeftLogicalVariable(Vector256.Load(places + 2), toPixels);
            Vector256<uint> x = Avx2.Shuffle(origin, 0b10_10_00_00), y = Avx2.Shuffle(origin, 0b11_11_01_01);

            // A row whose last pixel is set goes on to the next stored word, or to its end.
            Vector256<uint> isOnLine = Avx2.Shuffle(Vector256.Equals(origin, next), 0b11_11_01_01);
            Vector256<uint> span = Avx2.BlendVariable(rowEnd, next, isOnLine) - x;
            Vector256<ulong> gap = Avx2.Blend(span - Vector256.Create(64u), default, 0b1010_1010).AsUInt64();
            Vector256<ulong> beyond = gap & Vector256.LessThan(upper.AsInt64(), default).AsUInt64(), overrun = beyond;
            Vector256<byte> counts = CountBits(upper, out Vector256<byte> offsets);
            Vector256<ulong> lowerArea = default;
            if (TRule.Pairs)
            {
                Vector256<ulong> lowerBeyond = gap & Vector256.LessThan(lower.AsInt64(), default).AsUInt64();
                Vector256<byte> lowerCounts = CountBits(lower, out Vector256<byte> lowerOffsets);
                lowerArea = SumBytes(lowerCounts) + lowerBeyond;
                counts += lowerCounts;
                offsets += lowerOffsets;
                beyond += lowerBeyond;
                overrun |= lowerBeyond;
            }

            Vector256<ulong> area = SumBytes(counts) + beyond;
            Vector256<short> inBytes = Avx2.MultiplyAddAdjacent(counts, Vector256.Create(0x0706050403020100).AsSByte());
            Vector256<ulong> sumX = Avx2.Multiply(area.AsUInt32(), x) + SumBytes(offsets)
                + (SumBytes(inBytes.AsByte()) << 3)
                + (Avx2.Multiply(beyond.AsUInt32(), span + Vector256.Create(63u)) >> 1);
            Vector256<ulong> sumY = Avx2.Multiply(area.AsUInt32(), y);
            sumY = TRule.Pairs ? sumY + lowerArea : sumY;

            // The far edges are complemented, and the complement of last + 1 is -2 - last.
            Vector256<int> far = Vector256.Create(0xFFFFFFFF00000000).AsInt32();
            Vector256<ulong> line = TRule.Pairs ? upper | lower : upper;
            Vector256<int> columns = ((FirstAndLast(line) + x.AsInt32() + (overrun << 32).AsInt32()) ^ far) + far;
            Vector256<int> rows = (y.AsInt32() ^ far) + far;
            if (TRule.Pairs)
            {
                Vector256<int> noUpper = Vector256.Equals(upper, default).AsInt32();
                rows += far - Avx2.Blend(noUpper, Vector256.Equals(lower, default).AsInt32(), 0b1010_1010);
            }

            Vector256<int> isEmpty = Vector256.Equals(line, default).AsInt32();
            Vector256<ulong> across = Avx2.BlendVariable(columns, Vector256.Create(int.MaxValue), isEmpty).AsUInt64();
            Vector256<ulong> down = Avx2.BlendVariable(rows, Vector256.Create(int.MaxValue), isEmpty).AsUInt64();

            // The bits have been read, so their place holds the areas.
            area.Store(segment);
            Vector256<ulong> evenBoxes = Avx2.UnpackLow(across, down), oddBoxes = Avx2.UnpackHigh(across, down);
            Vector256<ulong> evenSums = Avx2.UnpackLow(sumX, sumY), oddSums = Avx2.UnpackHigh(sumX, sumY);
            Vote(table, segment, evenBoxes.GetLower(), evenSums.GetLower());
            Vote(table, segment + 1, oddBoxes.GetLower(), oddSums.GetLower());
            Vote(table, segment + 2, evenBoxes.GetUpper(), evenSums.GetUpper());
            Vote(table, segment + 3, oddBoxes.GetUpper(), oddSums.GetUpper());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Vote(ComponentSums* table, ulong* segment, Vector128<ulong> box, Vector128<ulong> sums)
    {
        ComponentSums* component = table + segment[3 * SegmentBatch.Room];
        Vector128.Min(box.AsInt32(), Vector128.Load(&component->Left)).Store(&component->Left);
        (sums.AsInt64() + Vector128.Load(&component->SumX)).Store(&component->SumX);
        component->Area += (int)*segment;
    }

    /// <summary>For each byte, how many bits are set, and the sum of their places in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> CountBits(Vector256<ulong> bits, out Vector256<byte> offsets)
    {
        // Tables by nibble: the count, and the sum of places for a low nibble and for a high one.
        const long Count0 = 0x0302020102010100, Count8 = 0x0403030203020201;
        const long Low0 = 0x0303020201010000, Low8 = 0x0606050504040303;
        const long High0 = Low0 + (4 * Count0), High8 = Low8 + (4 * Count8);
        Vector256<byte> nibble = Vector256.Create((byte)15);
        Vector256<byte> low = bits.AsByte() & nibble, high = (bits >> 4).AsByte() & nibble;
        Vector256<byte> counts = Vector256.Create(Count0, Count8, Count0, Count8).AsByte();
        offsets = Avx2.Shuffle(Vector256.Create(Low0, Low8, Low0, Low8).AsByte(), low)
            + Avx2.Shuffle(Vector256.Create(High0, High8, High0, High8).AsByte(), high);
        return Avx2.Shuffle(counts, low) + Avx2.Shuffle(counts, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> SumBytes(Vector256<byte> bytes) =>
        Avx2.SumAbsoluteDifferences(bytes, default).AsUInt64();

    /// <summary>In each lane, the places of the lowest and the highest set bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> FirstAndLast(Vector256<ulong> bits)
    {
        // Clearing the bit below the highest keeps the conversion from rounding up.
        Vector256<int> first = HighestBits((bits & (Vector256<ulong>.Zero - bits)).AsInt32());
        Vector256<int> last = HighestBits(Vector256.AndNot(bits.AsInt32(), bits.AsInt32() >>> 1));
        Vector256<int> crossed = Avx2.Shuffle(Avx2.Blend(last, first, 0b1010_1010), 0b10_11_00_01);
        return Vector256.Max(Avx2.Blend(first, last, 0b1010_1010), crossed);
    }

    /// <summary>The place in its lane of each half's highest bit, from a float's exponent. Negative if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> HighestBits(Vector256<int> halves) =>
        Vector256.Min(Avx.ConvertToVector256Single(halves).AsInt32() >>> 23, Vector256.Create(127 + 31))
            - Vector256.Create(127, 95, 127, 95, 127, 95, 127, 95);
}

/// <summary>Room on the stack for segments of words, in four planes that follow one another.</summary>
internal unsafe struct SegmentBatch
{
    public const int Length = 192;

    // The word that fills the batch may add 32 more, and a vector of padding follows.
    public const int Room = Length + 32 + 8;

    public fixed ulong Upper[Room];
    public fixed ulong Lower[Room];

    /// <summary>The word's <see cref="EdgeWord.Index"/> and <see cref="EdgeWord.Y"/>.</summary>
    public fixed ulong Places[Room];
    public fixed ulong Components[Room];
}
