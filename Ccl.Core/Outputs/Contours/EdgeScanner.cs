using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Contours;

/// <summary>Lists the edges of a band of a mask's rows, not yet linked.</summary>
internal abstract unsafe class EdgeScanner(BufferSet buffers)
{
    // Decoding writes a few edges more than there are, to save a branch on each.
    private const int Overshoot = 8;
    private const int WordsAtOnce = 4;
    private const ulong AllZeros = ulong.MaxValue;

    private readonly NativeBuffer<Edge> edges = buffers.Native<Edge>();
    private readonly NativeBuffer<ulong> words = buffers.Native<ulong>();

    public Edge* Edges => edges.Items;

    /// <summary>The number of edges, end marks included.</summary>
    public long Count { get; private set; }

    public static EdgeScanner Create(BufferSet buffers, int vectorBits) => SimdWidth.Specialise(vectorBits, new Factory(buffers));

    /// <summary>Also sets <c>rowStarts[y]</c> to the index of each row's first edge.</summary>
    public abstract void Scan(Plane mask, int width, int top, int bottom, int* rowStarts);

    /// <summary>Sets a bit for each zero pixel, in a word more than the row fills: the zeros past the row end its last run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PackZeros<TSimd>(byte* row, int width, nint ahead, ulong* zeros)
        where TSimd : struct, ISimd
    {
        for (byte* pixels = row, end = row + (width & ~63); pixels < end; pixels += 64)
        {
            Prefetch.Line(pixels + ahead);
            *zeros++ = TSimd.Match(pixels, (byte)0);
        }

        *zeros = width % 64 != 0 ? ~RowBits.PackTail<TSimd>(row, width, flip: 0) : AllZeros;
    }

    /// <summary>Which of up to 64 words hold the start or end of a run. A branch on each would be mispredicted at each of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FindChanges(ulong* zeros, nint count)
    {
        ulong same = 0;
        for (nint i = (count - 1) & -WordsAtOnce; i >= 0; i -= WordsAtOnce)
        {
            Vector256<long> unchanged = Vector256.LessThan(Vector256.Load((long*)zeros + i - 1), Vector256<long>.Zero);
            same = (same << WordsAtOnce) | Vector256.Equals(Vector256.Load((long*)zeros + i), unchanged).ExtractMostSignificantBits();
        }

        return ~same & (ulong.MaxValue >> (int)-count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long* Decode(ulong* zeros, ulong changed, long firstColumn, long* edge)
    {
        for (; changed != 0; changed &= changed - 1)
        {
            nint i = (nint)ulong.TrailingZeroCount(changed);
            ulong bits = zeros[i] ^ ((2 * zeros[i]) + (zeros[i - 1] >> 63));
            long x = firstColumn + (64 * i);
            long* next = edge + ulong.PopCount(bits);
            do
            {
                edge[0] = x + (long)ulong.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge[1] = x + (long)ulong.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge[2] = x + (long)ulong.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge[3] = x + (long)ulong.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge += 4;
            }
            while (bits != 0);
            edge = next;
        }

        return edge;
    }

    private sealed class Vectorised<TSimd>(BufferSet buffers) : EdgeScanner(buffers)
        where TSimd : struct, ISimd
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Scan(Plane mask, int width, int top, int bottom, int* rowStarts)
        {
            nint wordCount = (width / 64) + 1, ahead = Prefetch.Distance(mask.Stride, width), count = 0;
            ulong* zeros = words.Reserve(1 + wordCount + WordsAtOnce) + 1;
            zeros[-1] = AllZeros;
            for (int y = top; y < bottom; y++)
            {
                PackZeros<TSimd>(mask.Row(y), width, ahead, zeros);
                rowStarts[y] = (int)count;
                for (nint first = 0; first < wordCount; first += 64)
                {
                    ulong changed = FindChanges(zeros + first, Math.Min(wordCount - first, 64));
                    var all = (long*)edges.Reserve(count + (64 * (long)ulong.PopCount(changed)) + Overshoot);
                    count = (nint)(Decode(zeros + first, changed, 64 * first, all + count) - all);
                }

                count = Edge.CloseRow(Edges, count);
            }

            Count = count;
        }
    }

    private sealed class Factory(BufferSet buffers) : ISimdFactory<EdgeScanner>
    {
        public EdgeScanner Create<TSimd>()
            where TSimd : struct, ISimd => new Vectorised<TSimd>(buffers);
    }
}
