using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Runs;

/// <summary>Reads a band of a mask, of a byte or a bit for each pixel, into edge words, a chunk at a time.</summary>
internal unsafe struct MaskReader<TSimd, TRule>
    where TSimd : struct, ISimd
    where TRule : struct, ILineRule
{
    // A smaller image is likely to be in the cache.
    private const int ReadAheadPixels = 1 << 20;

    public LineChunk Chunk;

    /// <summary>The chunk's first row.</summary>
    public int Top;

    /// <summary>The runs up to the end of the chunk.</summary>
    public int RunCount;

    private readonly RunBand band;
    private readonly Plane image;
    private readonly int width;
    private readonly ulong flip;
    private readonly bool readsAhead;

    // A word's index in the chunk, times this, has its line in the high half. A chunk is short enough to be exact.
    private readonly ulong linesPerWord;

    // If lines end with a blank word, a bit at each multiple of the pitch.
    private readonly ulong blankWords;
    private int bottom;
    private nint wordCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MaskReader(RunBand band, in LabelRequest request)
    {
        this.band = band;
        image = request.Image;
        width = request.Width;
        flip = request.Inverted ? ulong.MaxValue : 0;
        readsAhead = request.PixelCount >= ReadAheadPixels && image.ElementSize == sizeof(byte)
            && (ulong)(image.Stride - width) < 64;
        bottom = band.Top;
        Chunk = new LineChunk(band.Lines, width, TRule.Pairs);
        linesPerWord = Chunk.MostLines == 1 ? 0 : (uint.MaxValue / (uint)Chunk.Pitch) + 1UL;
        blankWords = width % 64 == 0 ? 1u : 0u;
        for (nint span = Chunk.Pitch; span < 64; span *= 2)
        {
            blankWords |= blankWords << (int)span;
        }
    }

    private interface ISource
    {
        static abstract void Pack(byte* row, ulong* words, nint count, nint ahead, ulong flip);

        /// <summary>A row of fewer than 64 pixels.</summary>
        static abstract ulong Narrow(byte* row, int width, ulong flip);

        /// <summary>The last, partial word of a longer row.</summary>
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

        Chunk.Coming = readsAhead && bottom < band.Bottom ? image.Row(bottom) : null;
        StoreEdges();
        return true;
    }

    /// <summary>Marks the starts in up to 64 words. Returns which words differ from the pixel before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FindEdges(ulong* upper, ulong* lower, ulong* starts, nint count)
    {
        ulong plain = 0;
        for (nint i = (count - 1) & -8; i >= 0; i -= 8)
        {
            Vector256<ulong> isPlain = FindEdges4(upper + i, lower + i, starts + i);
            plain = (plain << 8) + WordBits.Of(isPlain, FindEdges4(upper + i + 4, lower + i + 4, starts + i + 4));
        }

        return ~plain & (ulong.MaxValue >> (64 - (int)count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> FindEdges4(ulong* upper, ulong* lower, ulong* starts)
    {
        Vector256<ulong> bits = Vector256.Load(upper), left = (bits + bits) | (Vector256.Load(upper - 1) >> 63);
        Vector256<ulong> isPlain = Vector256.Equals(bits, left);
        if (TRule.Pairs)
        {
            Vector256<ulong> below = Vector256.Load(lower);
            Vector256<ulong> belowLeft = (below + below) | (Vector256.Load(lower - 1) >> 63);
            isPlain &= Vector256.Equals(below, belowLeft);
            bits |= below;
            left |= belowLeft;
        }

        Vector256.AndNot(bits, left).Store(starts);
        return isPlain;
    }

    /// <summary>Packs every row or, for pairs, every other, into one plane.</summary>
    [MethodImpl(Compile.HotLoop)]
    private readonly void Pack<TSource>(byte* row, ulong* line, int count)
        where TSource : struct, ISource
    {
        (int columns, ulong inverse) = (width, flip);
        nint whole = columns >> 6, step = image.Stride * TRule.Rows, ahead = Prefetch.Distance(image.Stride, columns);
        ulong* end = line + (count * (whole + 1));
        Bounds.Within(band.Lines, line, end - line);
        if (whole == 0)
        {
            for (; line < end; line++, row += step)
            {
                *line = TSource.Narrow(row, columns, inverse);
            }
        }

        for (; line < end; line += whole + 1, row += step)
        {
            TSource.Pack(row, line, whole, ahead, inverse);
            line[whole] = (columns & 63) == 0 ? 0 : TSource.Tail(row, columns, inverse);
        }
    }

    private readonly void Pack<TSource>(int rows)
        where TSource : struct, ISource
    {
        Pack<TSource>(image.Row(Top), Chunk.Upper, (rows + TRule.Rows - 1) / TRule.Rows);
        if (TRule.Pairs)
        {
            Pack<TSource>(image.Row(Top + 1), Chunk.Lower, rows / 2);

            // An odd last row has a blank partner.
            for (nint i = rows / 2 * Chunk.Pitch; i < Chunk.Length; i++)
            {
                Chunk.Lower[i] = 0;
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void StoreEdges()
    {
        EdgeWord* first = band.ReserveWords(wordCount + Chunk.Length), word = first + wordCount;
        nint pitch = Chunk.Pitch, length = Chunk.Length, runs = 0;
        ulong* upper = Chunk.Upper, lower = Chunk.Lower, starts = Chunk.Starts;
        ulong perPitch = linesPerWord, lineStep = ((ulong)TRule.Rows << 32) - (ulong)pitch, top = (ulong)Top << 32;
        for (nint block = 0, nextBlank = pitch - 1; block < length; block += 64)
        {
            ulong marks = FindEdges(upper + block, lower + block, starts + block, Math.Min(64, length - block));
            if (blankWords != 0 && nextBlank - block < 64)
            {
                ulong blanks = blankWords << (int)nextBlank;
                nextBlank += RunLinker.Count(blanks) * pitch;
                marks &= ~blanks;
            }

            for (; marks != 0; marks &= marks - 1, word++)
            {
                ulong place = (ulong)block + ulong.TrailingZeroCount(marks), own = starts[place];
                word->Starts = own;
                word->Upper = upper[place];
                if (TRule.Pairs)
                {
                    word->Lower = lower[place];
                }

                word->Place = top + place + (((place * perPitch) >> 32) * lineStep);
                runs += RunLinker.Count(own);
            }
        }

        wordCount = (nint)(word - first);
        RunCount += (int)runs;
    }

    private readonly struct Bytes : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Pack(byte* row, ulong* words, nint count, nint ahead, ulong flip)
        {
            flip = ~flip;
            ulong* end = words + count;
            for (; words + 4 <= end; words += 4, row += 256)
            {
                Prefetch.Lines(row + ahead, 4);
                words[0] = TSimd.Match(row, (byte)0) ^ flip;
                words[1] = TSimd.Match(row + 64, (byte)0) ^ flip;
                words[2] = TSimd.Match(row + 128, (byte)0) ^ flip;
                words[3] = TSimd.Match(row + 192, (byte)0) ^ flip;
            }

            for (; words < end; words++, row += 64)
            {
                Prefetch.Line(row + ahead);
                *words = TSimd.Match(row, (byte)0) ^ flip;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Narrow(byte* row, int width, ulong flip) =>
            (RowBits.PackNarrow(row, width) ^ flip) & ((1UL << width) - 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Tail(byte* row, int width, ulong flip) =>
            (TSimd.Match(row + width - 64, (byte)0) ^ ~flip) >> -width;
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
        public static ulong Narrow(byte* row, int width, ulong flip) => Tail(row, width, flip);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Tail(byte* row, int width, ulong flip) =>
            (((ulong*)row)[width >> 6] ^ flip) & ((1UL << width) - 1);
    }
}
