using System.Runtime.CompilerServices;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Stripes;

/// <summary>The first sweep: all the comparisons of a plan and the logic between them, a stripe at a time.</summary>
internal unsafe struct CompareSweep<TSimd> : IParallelBody
    where TSimd : unmanaged, ISimd<TSimd>
{
    private RuleImages images;
    private RowShares shares;
    private ulong* scratch;
    private nint scratchWords;
    private bool readsInPlace;

    /// <summary>Fills the planes of the steps that have one.</summary>
    public static void Run(in RuleImages images, NativeBuffer<ulong> memory, int threads)
    {
        int count = 0, last = 0;
        Span<MaskStep> steps = images.Plan.Steps;
        for (int i = 0; i < steps.Length; i++)
        {
            (count, last) = steps[i].IsInStripes ? (count + 1, i) : (count, last);
        }

        if (count == 0)
        {
            return;
        }

        var sweep =
            new CompareSweep<TSimd> { images = images, shares = RowShares.For(images.Plan.Layout.Rows, threads) };
        sweep.readsInPlace = count == 1 && images.Plan.Pixels.Steps[steps[last].Pixels].IsInPlace;
        sweep.scratchWords = images.ScratchWords + CacheLine.WholeWords((last + 1) * (images.StripePixels / 64));
        sweep.scratch = CacheLine.Reserve(memory, (long)sweep.shares.Count * sweep.scratchWords);
        WorkerTeam.For(sweep.shares.Count, threads, sweep);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int index)
    {
        RulePlan plan = images.Plan;
        ReadOnlySpan<MaskStep> steps = plan.Steps;
        nint top = shares.Top(index), bottom = shares.Top(index + 1);
        ulong* own = scratch + (index * scratchWords), bits = own + images.ScratchWords;
        var reader = new StripeReader<TSimd>(in images, own, readsInPlace);
        for (reader.Start(top, bottom); reader.Next();)
        {
            for (int i = 0; i < steps.Length; i++)
            {
                ref readonly MaskStep step = ref steps[i];
                if (step.IsInStripes && step.Operation == MaskOperation.And)
                {
                    BitRows first = RowsOf(step.First, reader, bits), second = RowsOf(step.Second, reader, bits);
                    BitRows both = RowsOf(new Mask(i), reader, bits);
                    BitLogic<TSimd>.And(first, second, both, RowBits.WordCount(reader.Width), reader.Rows);
                }
                else if (step.IsInStripes)
                {
                    // The packer finds what is outside the table's ranges.
                    BitRows outside = RowsOf(new Mask(i, IsNegated: !step.IsEmpty), reader, bits);
                    RangePacker<TSimd>.Pack(
                        reader.Read(step.Pixels), plan.Pixels.Steps[step.Pixels].Format, plan.TableOf(step), outside,
                        reader.Width, reader.Rows);
                }
            }
        }

        foreach (ref readonly MaskStep step in steps)
        {
            if (step.IsInStripes && step.HasPlane)
            {
                plan.Layout.ClearGaps(step.Plane, top, bottom);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly BitRows RowsOf(Mask mask, in StripeReader<TSimd> reader, ulong* bits)
    {
        ref readonly MaskStep step = ref images.Plan.Steps[mask.Step];
        bool inverted = step.IsInverted != mask.IsNegated;
        nint pitch = step.HasPlane ? images.Plan.Layout.Pitch : RowBits.WordCount(reader.Width);
        Bounds.Assert(step.HasPlane || pitch * reader.Rows <= images.StripePixels / 64);
        Bounds.Assert(reader.Top + reader.Rows <= images.Plan.Layout.Rows && reader.Left % 64 == 0);
        Bounds.Assert(step.HasPlane
            || images.ScratchWords + ((mask.Step + 1) * (images.StripePixels / 64)) <= scratchWords);
        ulong* words = step.HasPlane
            ? step.Plane + (reader.Top * pitch) + (reader.Left / 64)
            : bits + (mask.Step * (images.StripePixels / 64));
        return new BitRows(words, pitch, inverted);
    }
}
