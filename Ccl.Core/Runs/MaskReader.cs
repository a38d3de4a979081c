using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Runs;

/// <summary>Reads a band of a mask, of a byte or a bit for each pixel, into its edge words, a chunk at a time.</summary>
internal unsafe struct MaskReader<TSimd, TRule>
    where TSimd : struct, ISimd
    where TRule : struct, ILineRule
{
    public LineChunk Chunk;

    /// <summary>The chunk's first row.</summary>
    public int Top;

    /// <summary>The runs up to the end of the chunk.</summary>
    public int RunCount;

    private readonly RunBand band;
    private readonly Plane image;
    private readonly int width;
    private readonly ulong flip;
    private int bottom;
    private nint wordCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MaskReader(RunBand band, in LabelRequest request)
    {
        this.band = band;
        image = request.Image;
        width = request.Width;
        flip = request.Inverted ? ulong.MaxValue : 0;
        bottom = band.Top;
        Chunk = new LineChunk(band.Lines, width, TRule.Pairs);
    }

    private interface ISource
    {
        static abstract void Pack(byte* row, ulong* words, nint count, nint ahead, ulong flip);

        static abstract ulong Tail(byte* row, int width, ulong flip);
    }

    /// <summary>Reads the next chunk or, if there is none, closes the band and returns false.</summary>
    public bool Next()
    {
        if (bottom == band.Bottom)
        {
            band.Close(wordCount, RunCount);
            return false;
        }

        if (bottom != band.Top)
        {
            Chunk.Advance();
        }

        Top = bottom;
        int rows = (int)Math.Min(Chunk.MostLines * TRule.Rows, band.Bottom - Top);
        bottom += rows;
        Chunk.Length = (rows + TRule.Rows - 1) / TRule.Rows * Chunk.Pitch;
        if (image.ElementSize == sizeof(byte))
        {
            Pack<Bytes>(rows);
        }
        else
        {
            Pack<Words>(rows);
        }

        StoreEdges();
        return true;
    }

    /// <summary>Marks the runs' starts in up to 64 words. Returns which words differ from the pixel before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FindEdges(ulong* upper, ulong* lower, ulong* starts, nint count)
    {
        ulong plain = 0;
        for (nint i = 0; i < count; i += Vector256<ulong>.Count)
        {
            Vector256<ulong> bits = Vector256.Load(upper + i);
            Vector256<ulong> left = (bits << 1) | (Vector256.Load(upper + i - 1) >> 63);
            Vector256<ulong> edges = bits ^ left;
            if (TRule.Pairs)
            {
                Vector256<ulong> below = Vector256.Load(lower + i);
                Vector256<ulong> belowLeft = (below << 1) | (Vector256.Load(lower + i - 1) >> 63);
                edges |= below ^ belowLeft;
                bits |= below;
                left |= belowLeft;
            }

            Vector256.AndNot(bits, left).Store(starts + i);
            plain |= (ulong)Vector256.Equals(edges, Vector256<ulong>.Zero).ExtractMostSignificantBits() << (int)i;
        }

        return ~plain & (ulong.MaxValue >> (64 - (int)count));
    }

    [MethodImpl(Compile.HotLoop)]
    private readonly void Pack<TSource>(int rows)
        where TSource : struct, ISource
    {
        nint whole = width >> 6;
        nint ahead = Prefetch.Distance(image.Stride, width);
        nint toLower = (nint)(Chunk.Lower - Chunk.Upper);
        ulong* line = Chunk.Upper;
        byte* row = image.Row(Top);
        for (int y = 0; y < rows; y++, row += image.Stride)
        {
            TSource.Pack(row, line, whole, ahead, flip);
            line[Chunk.Pitch - 1] = 0;
            if ((width & 63) != 0)
            {
                line[whole] = TSource.Tail(row, width, flip);
            }

            line += !TRule.Pairs ? Chunk.Pitch : (y & 1) == 0 ? toLower : Chunk.Pitch - toLower;
        }

        // An odd last row has a blank partner.
        for (nint i = 0; TRule.Pairs && (rows & 1) != 0 && i < Chunk.Pitch; i++)
        {
            line[i] = 0;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void StoreEdges()
    {
        nint pitch = Chunk.Pitch;

        // A place times this has its line in the high half. A chunk of several lines is short enough for that to be exact.
        ulong perPitch = Chunk.MostLines == 1 ? 0 : (uint.MaxValue / (uint)pitch) + 1UL;
        nint nextBlank = pitch - 1;
        for (nint block = 0; block < Chunk.Length; block += 64)
        {
            ulong marks = FindEdges(Chunk.Upper + block, Chunk.Lower + block, Chunk.Starts + block, Math.Min(64, Chunk.Length - block));
            for (; nextBlank < block + 64; nextBlank += pitch)
            {
                marks &= ~(1UL << (int)nextBlank);
            }

            nint count = BitOperations.PopCount(marks);
            RunCount += Store(marks, block, perPitch, band.ReserveWords(wordCount + count) + wordCount);
            wordCount += count;
        }
    }

    /// <summary>Returns how many runs start in the marked words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Store(ulong marks, nint block, ulong perPitch, EdgeWord* word)
    {
        int runs = 0;
        for (; marks != 0; marks &= marks - 1, word++)
        {
            nint place = block + (nint)ulong.TrailingZeroCount(marks);
            nint line = (nint)(((ulong)place * perPitch) >> 32);
            ulong starts = Chunk.Starts[place];
            word->Starts = starts;
            word->Upper = Chunk.Upper[place];
            if (TRule.Pairs)
            {
                word->Lower = Chunk.Lower[place];
            }

            word->Index = (int)(place - (line * Chunk.Pitch));
            word->Y = Top + ((int)line * TRule.Rows);
            runs += BitOperations.PopCount(starts);
        }

        return runs;
    }

    private readonly struct Bytes : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Pack(byte* row, ulong* words, nint count, nint ahead, ulong flip)
        {
            flip = ~flip;
            for (ulong* end = words + count; words < end; words++, row += 64)
            {
                Prefetch.Line(row + ahead);
                *words = TSimd.Match(row, (byte)0) ^ flip;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Tail(byte* row, int width, ulong flip) => RowBits.PackTail<TSimd>(row, width, flip);
    }

    private readonly struct Words : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Pack(byte* row, ulong* words, nint count, nint ahead, ulong flip)
        {
            nint i = 0;
            for (; i + Vector<ulong>.Count <= count; i += Vector<ulong>.Count)
            {
                (Vector.Load((ulong*)row + i) ^ new Vector<ulong>(flip)).Store(words + i);
            }

            for (; i < count; i++)
            {
                words[i] = ((ulong*)row)[i] ^ flip;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Tail(byte* row, int width, ulong flip) => (((ulong*)row)[width / 64] ^ flip) & ((1UL << width) - 1);
    }
}
