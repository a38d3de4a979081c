using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// Lists the edges of some rows of a mask. Each pixel becomes one bit, and edges come from the bits alone, so the list
/// is well formed even if another thread overwrites the mask. It does without the edge words that labeling stores.
/// </summary>
internal abstract unsafe class EdgeScanner(BufferSet buffers)
{
    // Rows are packed end to end, as many as stay in the first cache, so that no later loop stops at a row's end.
    private const int WordsAtOnce = 512, Lanes = 4;

    // Decoding writes a few edges more than there are, to save a branch on each.
    private const int Overshoot = 4;

    private readonly NativeBuffer<ulong> words = buffers.Native<ulong>();
    private readonly NativeBuffer<long> origins = buffers.Native<long>();

    public static EdgeScanner Create(BufferSet buffers, int vectorBits) =>
        SimdWidth.Specialise(vectorBits, new Factory(buffers));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan(Plane mask, int width, int top, int bottom, EdgeList edges)
    {
        // A word more than the row fills: the zeros past the row end its last run.
        int pitch = (width / 64) + 1, mostRows = Math.Clamp(WordsAtOnce / pitch, 1, bottom - top);
        ulong* zeros = words.Reserve(1 + (mostRows * pitch) + Lanes) + 1;
        zeros[-1] = ulong.MaxValue;
        long* origin = Origins(pitch, mostRows);
        nint ahead = Prefetch.Distance(mask.Stride, width);
        long count = 0;
        for (int y = top, rows; y < bottom; y += rows)
        {
            rows = Math.Min(mostRows, bottom - y);
            PackZeros(mask.Row(y), mask.Stride, width, ahead, zeros, zeros + (rows * pitch));
            for (nint first = 0, length = rows * pitch; first < length; first += 64)
            {
                Bounds.Within(words, zeros + first, Math.Min(length - first, 64) + Lanes);
                ulong changed = FindChanges(zeros + first, Math.Min(length - first, 64));
                long* places = edges.Reserve(count + (64 * (long)ulong.PopCount(changed)) + Overshoot);
                count = Decode(zeros + first, origin + first, changed, Vertex.Pack(0, y), places + count) - places;
                Bounds.Within(origins, origin + first, Math.Min(length - first, 64));
            }
        }

        edges.Close((int)count);
    }

    /// <summary>Sets a bit for each pixel that is zero, row after row until the words are full.</summary>
    protected abstract void PackZeros(byte* row, nint stride, nint width, nint ahead, ulong* zeros, ulong* end);

    /// <summary>
    /// Which of up to 64 words hold an edge. A branch on each would be mispredicted at each of those.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FindChanges(ulong* zeros, nint count)
    {
        ulong same = 0;
        for (long* word = (long*)zeros + ((count - 1) & -Lanes); word >= zeros; word -= Lanes)
        {
            Vector256<long> unchanged = Vector256.LessThan(Vector256.Load(word - 1), Vector256<long>.Zero);
            same = (same << Lanes) | Vector256.Equals(Vector256.Load(word), unchanged).ExtractMostSignificantBits();
        }

        return ~same & (ulong.MaxValue >> (int)-count);
    }

    /// <param name="zeros">Up to 64 words.</param>
    /// <param name="origins">Each word's first pixel, from <paramref name="corner"/>.</param>
    /// <param name="changed">Which of the words hold an edge.</param>
    /// <param name="corner">The first pixel of the rows that were packed.</param>
    /// <param name="place">The next free place, which is returned in the end.</param>
    [MethodImpl(Compile.HotLoop)]
    private static long* Decode(ulong* zeros, long* origins, ulong changed, long corner, long* place)
    {
        for (; changed != 0; changed &= changed - 1)
        {
            nint i = (nint)ulong.TrailingZeroCount(changed);
            ulong bits = zeros[i] ^ ((2 * zeros[i]) + (zeros[i - 1] >> 63));
            long origin = corner + origins[i], count = (long)ulong.PopCount(bits);
            long last = origin + 63 - (long)ulong.LeadingZeroCount(bits);
            place[0] = origin + (long)ulong.TrailingZeroCount(bits);

            // Most words hold no more than a first edge and a last.
            for (long done = 2; done < count; done += 4)
            {
                place[done - 1] = origin + (long)ulong.TrailingZeroCount(bits &= bits - 1);
                place[done] = origin + (long)ulong.TrailingZeroCount(bits &= bits - 1);
                place[done + 1] = origin + (long)ulong.TrailingZeroCount(bits &= bits - 1);
                place[done + 2] = origin + (long)ulong.TrailingZeroCount(bits &= bits - 1);
            }

            place += count;
            place[-1] = last;
        }

        return place;
    }

    /// <summary>The first pixel of each word of some rows, packed as a <see cref="Vertex"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long* Origins(int pitch, int rows)
    {
        long* table = origins.Reserve(((long)pitch * rows) + Lanes);
        for (int y = 0; y < rows; y++)
        {
            Vector256<long> origin = Vector256.Create(0L, 64, 128, 192) + Vector256.Create(Vertex.Pack(0, y));
            for (int word = 0; word < pitch; word += Lanes, origin += Vector256.Create(64L * Lanes))
            {
                origin.Store(table + (y * pitch) + word);
            }
        }

        return table;
    }

    private sealed class Vectorised<TSimd>(BufferSet buffers) : EdgeScanner(buffers)
        where TSimd : struct, ISimd
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void PackZeros(byte* row, nint stride, nint width, nint ahead, ulong* zeros, ulong* end)
        {
            if (width >= 64)
            {
                PackWide(row, stride, width, ahead, zeros, end);
                return;
            }

            for (; zeros < end; row += stride)
            {
                *zeros++ = ~RowBits.PackTail<TSimd>(row, (int)width, flip: 0);
            }
        }

        // It calls nothing, which keeps its loops in registers.
        [MethodImpl(Compile.HotLoop)]
        private static void PackWide(byte* row, nint stride, nint width, nint ahead, ulong* zeros, ulong* end)
        {
            for (; zeros < end; row += stride)
            {
                byte* pixels = row;
                for (byte* stop = row + (width & -128); pixels < stop; pixels += 128, zeros += 2)
                {
                    byte* later = pixels + ahead;
                    Prefetch.Line(later);
                    Prefetch.Line(later + 64);
                    TSimd.StoreZeros(pixels, zeros, word: 0);
                    TSimd.StoreZeros(pixels, zeros, word: 1);
                }

                if ((width & 64) != 0)
                {
                    TSimd.StoreZeros(pixels, zeros++, word: 0);
                }

                // Two shifts, because the count may be 64.
                *zeros++ = ~((~TSimd.Match(row + width - 64, (byte)0) >> 1) >> (int)~width);
            }
        }
    }

    private sealed class Factory(BufferSet buffers) : ISimdFactory<EdgeScanner>
    {
        public EdgeScanner Create<TSimd>()
            where TSimd : struct, ISimd => new Vectorised<TSimd>(buffers);
    }
}
