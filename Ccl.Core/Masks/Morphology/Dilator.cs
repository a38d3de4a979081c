using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Morphology;

/// <summary>Runs a <see cref="DilationPlan"/> on one band of words.</summary>
internal static unsafe class Dilator<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    // Vectors that are kept in registers while the taps are gone through.
    private const int Unroll = 8;

    /// <summary>The words from one scratch buffer to the next.</summary>
    public static nint SlotWords(DilationPlan plan, nint bandWords) =>
        CacheLine.WholeWords(bandWords + plan.Overhang);

    /// <summary>Writes exactly <paramref name="count"/> words, inverted by <paramref name="flip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dilate(DilationPlan plan, ulong* source, ulong* target, nint count, ulong flip, ulong* scratch)
    {
        Input* inputs = stackalloc Input[Pass.MaxTaps];
        ReadOnlySpan<Pass> passes = plan.Passes;
        nint slotWords = SlotWords(plan, count);
        for (int index = 0; index < passes.Length; index++)
        {
            ref readonly Pass pass = ref passes[index];
            Input* plainEnd = inputs, end = inputs + pass.TapCount, shifted = end;
            foreach (Tap tap in plan.TapsOf(pass))
            {
                ulong* origin = tap.Pass == Tap.Source
                    ? source
                    : scratch + (passes[tap.Pass].Slot * slotWords) - passes[tap.Pass].Start;
                byte* word = (byte*)(origin + pass.Start + tap.FirstWord);
                int shift = (int)(tap.Offset & 63);

                // A shift by whole bytes is only another address.
                if (shift % 8 == 0)
                {
                    *plainEnd++ = new Input(word + (shift / 8), 0);
                }
                else
                {
                    *--shifted = new Input(word, shift);
                }
            }

            bool isLast = index == passes.Length - 1;
            ulong* output = isLast ? target : scratch + (pass.Slot * slotWords);
            nint words = count + pass.End - pass.Start;
            Bounds.Assert(pass.TapCount <= Pass.MaxTaps && words <= (isLast ? count : slotWords));
            Or(inputs, plainEnd, end, (byte*)output, words * sizeof(ulong), isLast ? flip : 0);
        }
    }

    private static void Or(Input* plain, Input* shifted, Input* end, byte* output, nint bytes, ulong flip)
    {
        if (bytes >= Unroll * sizeof(TSimd))
        {
            Or<TSimd>(plain, shifted, end, output, bytes, flip);
        }
        else if (bytes >= Unroll * sizeof(Simd128))
        {
            Or<Simd128>(plain, shifted, end, output, bytes, flip);
        }
        else
        {
            OrFew(plain, end, output, bytes, flip);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Or<T>(Input* plain, Input* shifted, Input* end, byte* output, nint bytes, ulong flip)
        where T : unmanaged, ISimd<T>
    {
        // The last round overlaps the one before. No pass reads its own output, so that does no harm.
        nint last = bytes - (Unroll * sizeof(T));
        T flips = T.Repeat(flip);
        for (nint at = 0; ; at = Math.Min(at + (Unroll * sizeof(T)), last))
        {
            T a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            Input* input = plain;
            for (; input < shifted; input++)
            {
                byte* words = input->Words + at;
                a |= T.Load(words);
                b |= T.Load(words + sizeof(T));
                c |= T.Load(words + (2 * sizeof(T)));
                d |= T.Load(words + (3 * sizeof(T)));
                e |= T.Load(words + (4 * sizeof(T)));
                f |= T.Load(words + (5 * sizeof(T)));
                g |= T.Load(words + (6 * sizeof(T)));
                h |= T.Load(words + (7 * sizeof(T)));
            }

            for (; input < end; input++)
            {
                byte* words = input->Words + at;
                int shift = input->Shift;
                a |= Shifted<T>(words, shift);
                b |= Shifted<T>(words + sizeof(T), shift);
                c |= Shifted<T>(words + (2 * sizeof(T)), shift);
                d |= Shifted<T>(words + (3 * sizeof(T)), shift);
                e |= Shifted<T>(words + (4 * sizeof(T)), shift);
                f |= Shifted<T>(words + (5 * sizeof(T)), shift);
                g |= Shifted<T>(words + (6 * sizeof(T)), shift);
                h |= Shifted<T>(words + (7 * sizeof(T)), shift);
            }

            byte* to = output + at;
            T.Store(to, a ^ flips);
            T.Store(to + sizeof(T), b ^ flips);
            T.Store(to + (2 * sizeof(T)), c ^ flips);
            T.Store(to + (3 * sizeof(T)), d ^ flips);
            T.Store(to + (4 * sizeof(T)), e ^ flips);
            T.Store(to + (5 * sizeof(T)), f ^ flips);
            T.Store(to + (6 * sizeof(T)), g ^ flips);
            T.Store(to + (7 * sizeof(T)), h ^ flips);
            if (at == last)
            {
                return;
            }
        }
    }

    /// <summary>The words that begin 1 to 63 bits after <paramref name="words"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Shifted<T>(byte* words, int shift)
        where T : unmanaged, ISimd<T> =>
        T.ShiftRight<ulong>(T.Load(words), shift) | T.ShiftLeft<ulong>(T.Load(words + sizeof(ulong)), 64 - shift);

    private static void OrFew(Input* inputs, Input* end, byte* output, nint bytes, ulong flip)
    {
        for (nint at = 0; at < bytes; at += sizeof(ulong))
        {
            ulong bits = 0;
            for (Input* input = inputs; input < end; input++)
            {
                bits |= Unsafe.ReadUnaligned<ulong>(input->Words + at) >> input->Shift;
                bits |= input->Shift == 0 ? 0 : *(ulong*)(input->Words + at + sizeof(ulong)) << (64 - input->Shift);
            }

            *(ulong*)(output + at) = bits ^ flip;
        }
    }

    /// <summary>A tap, as an address and the bits that remain to be shifted.</summary>
    private readonly struct Input(byte* words, int shift)
    {
        public readonly byte* Words = words;
        public readonly int Shift = shift;
    }
}
