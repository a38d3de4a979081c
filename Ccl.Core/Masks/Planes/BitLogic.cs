using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Planes;

/// <summary>Rows of words, which are read or written inverted by <see cref="Flip"/>.</summary>
internal readonly unsafe struct BitRows(ulong* words, nint pitch, bool inverted)
{
    public readonly ulong* Words = words;
    public readonly nint Pitch = pitch;
    public readonly ulong Flip = inverted ? ulong.MaxValue : 0;
}

/// <summary>AND, which with inversions is also OR and NOT.</summary>
internal static unsafe class BitLogic<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    [MethodImpl(Compile.HotLoop)]
    public static void And(in BitRows first, in BitRows second, in BitRows target, nint words, nint rows)
    {
        Bounds.Assert(words <= first.Pitch && words <= second.Pitch && words <= target.Pitch);
        if (first.Pitch == words && second.Pitch == words && target.Pitch == words)
        {
            (words, rows) = (words * rows, 1);
        }

        TSimd flipA = TSimd.Repeat(first.Flip), flipB = TSimd.Repeat(second.Flip), flip = TSimd.Repeat(target.Flip);
        nint step = sizeof(TSimd) / sizeof(ulong);
        ulong* a = first.Words, b = second.Words, both = target.Words;
        for (; rows > 0; rows--, a += first.Pitch, b += second.Pitch, both += target.Pitch)
        {
            nint i = 0;
            for (; i + step <= words; i += step)
            {
                TSimd.Store(both + i, ((TSimd.Load(a + i) ^ flipA) & (TSimd.Load(b + i) ^ flipB)) ^ flip);
            }

            for (; i < words; i++)
            {
                both[i] = ((a[i] ^ first.Flip) & (b[i] ^ second.Flip)) ^ target.Flip;
            }
        }
    }

    public static void AndPlanes(
        in BitLayout layout, in BitRows first, in BitRows second, in BitRows target, int threads)
    {
        var shares = RowShares.For(layout.Rows, threads);
        WorkerTeam.For(shares.Count, threads, new Sweep(layout, first, second, target, shares));
    }

    private readonly struct Sweep(BitLayout layout, BitRows first, BitRows second, BitRows target, RowShares shares)
        : IParallelBody
    {
        public void Run(int index)
        {
            nint top = shares.Top(index), bottom = shares.Top(index + 1);
            And(From(first, top), From(second, top), From(target, top), layout.Pitch, bottom - top);
            layout.ClearGaps(target.Words, top, bottom);
        }

        private static BitRows From(in BitRows rows, nint top) =>
            new(rows.Words + (top * rows.Pitch), rows.Pitch, rows.Flip != 0);
    }
}
