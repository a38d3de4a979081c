using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Regions.Contours;

/// <summary>Lists the edges of a band of a mask's rows, not yet linked.</summary>
internal abstract unsafe class EdgeScanner(BufferSet buffers)
{
    // Decoding writes a few edges more than there are, to save a branch on each.
    private const int Overshoot = 8;

    private readonly NativeBuffer<Edge> edges = buffers.Native<Edge>();
    private readonly NativeBuffer<ChangedWord> words = buffers.Native<ChangedWord>();

    public Edge* Edges => edges.Items;

    /// <summary>The number of edges, end marks included.</summary>
    public long Count { get; private set; }

    public static EdgeScanner Create(BufferSet buffers, int vectorBits) => SimdWidth.Specialise(vectorBits, new Factory(buffers));

    /// <summary>Also sets <c>rowStarts[y]</c> to the index of each row's first edge.</summary>
    public abstract void Scan(Plane mask, int width, int top, int bottom, int* rowStarts);

    /// <summary>Keeps only the words in which a run starts or ends. A branch on each word would be mispredicted at each of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ChangedWord* FindChanges<TSimd>(byte* row, int width, nint ahead, ChangedWord* word)
        where TSimd : struct, ISimd
    {
        ulong zeroBefore = 1;
        nint x = 0;
        for (nint whole = width & ~63; x < whole; x += 64)
        {
            Prefetch.Line(row + ahead + x);
            ulong zeros = TSimd.Match(row + x, (byte)0);
            word = Append(word, zeros ^ ((2 * zeros) + zeroBefore), x);
            zeroBefore = zeros >> 63;
        }

        // The zeros past the row end its last run.
        ulong tail = x < width ? ~RowBits.PackTail<TSimd>(row, width, flip: 0) : ulong.MaxValue;
        return Append(word, tail ^ ((2 * tail) + zeroBefore), x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ChangedWord* Append(ChangedWord* word, ulong changes, nint x)
    {
        word->Changes = changes;
        word->X = x;
        return word + (changes != 0 ? 1u : 0u);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long* Decode(ChangedWord* word, ChangedWord* end, long* edge)
    {
        for (; word < end; word++)
        {
            ulong bits = word->Changes;
            long x = word->X;
            long* next = edge + ulong.PopCount(bits);
            do
            {
                edge[0] = x + (uint)BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge[1] = x + (uint)BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge[2] = x + (uint)BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge[3] = x + (uint)BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                edge += 4;
            }
            while (bits != 0);
            edge = next;
        }

        return edge;
    }

    private struct ChangedWord
    {
        /// <summary>The pixels that differ from the one on their left.</summary>
        public ulong Changes;

        /// <summary>The column of the lowest bit.</summary>
        public long X;
    }

    private sealed class Vectorised<TSimd>(BufferSet buffers) : EdgeScanner(buffers)
        where TSimd : struct, ISimd
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Scan(Plane mask, int width, int top, int bottom, int* rowStarts)
        {
            ChangedWord* first = words.Reserve((width / 64) + 1);
            nint ahead = Prefetch.Distance(mask.Stride, width), count = 0;
            for (int y = top; y < bottom; y++)
            {
                ChangedWord* end = FindChanges<TSimd>(mask.Row(y), width, ahead, first);
                var edge = (long*)edges.Reserve(count + (64 * (end - first)) + Overshoot);
                rowStarts[y] = (int)count;
                count = Edge.CloseRow((Edge*)edge, (nint)(Decode(first, end, edge + count) - edge));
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
