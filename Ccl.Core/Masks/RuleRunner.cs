using Ccl.Core.Contract;
using Ccl.Core.Masks.Flooding;
using Ccl.Core.Masks.Levels;
using Ccl.Core.Masks.Morphology;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Masks.Stripes;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks;

/// <summary>Turns an image or volume into bits by a rule. Serves one call at a time.</summary>
/// <remarks>
/// It finds any Otsu levels, makes all the comparisons in one sweep over the pixels, and then runs the other steps on
/// planes of bits.
/// </remarks>
internal abstract unsafe class RuleRunner
{
    public static RuleRunner Create(BufferSet buffers, int vectorBits, RuleGrain? grain = null) =>
        SimdWidth.Specialise(vectorBits, new WithVectors<RuleRunner>(new Factory(buffers, grain ?? RuleGrain.Default)));

    /// <summary>
    /// Replaces the request's rule and pixels by rows of 64-bit words, in which the bits past the width are zero. They
    /// last until the next call.
    /// </summary>
    public abstract void Run(ref LabelRequest request, HoleFilling holes = HoleFilling.None);

    /// <summary>Writes a request's bits as 0 and 255, and copies them if there is a plane for that.</summary>
    public abstract void Unpack(in LabelRequest request, Plane mask, Plane copy);

    private sealed class Factory(BufferSet buffers, RuleGrain grain) : IVectorFactory<RuleRunner>
    {
        public RuleRunner Create<TSimd>()
            where TSimd : unmanaged, ISimd<TSimd> => new Specialised<TSimd>(buffers, grain);
    }

    private sealed class Specialised<TSimd>(BufferSet buffers, RuleGrain grain) : RuleRunner
        where TSimd : unmanaged, ISimd<TSimd>
    {
        private readonly RulePlan plan = new(sizeof(TSimd));
        private readonly PlanePool planes = new(buffers);
        private readonly NativeBuffer<ulong> scratch = buffers.Native<ulong>();
        private DilationSweep<TSimd>? dilation;
        private FloodSweep? flood;

        public override void Run(ref LabelRequest request, HoleFilling holes = HoleFilling.None)
        {
            RuleData rule = request.Rule;
            int depth = request.Stack.IsPresent ? request.Stack.Depth : 1;
            var images = new RuleImages
            {
                Plan = plan,
                Image = request.Image,
                Stack = request.Stack,
                Inputs = rule.Inputs,
                StripePixels = grain.StripePixels,
            };
            request.Rule = default;
            if (request.PixelCount == 0)
            {
                request.OtsuLevel = HasOtsu(rule) ? 0 : null;
                Hand(ref request, scratch.Reserve(1), default);
                return;
            }

            plan.Prepare(rule, new RuleTarget(request.Format, request.Width, request.SliceHeight, depth, holes));
            planes.Reset(plan.Layout);
            int threads = ThreadCount.For(plan.Bytes * grain.NanosecondsPerByte, request.MaxThreads);
            request.OtsuLevel = Compare(images, threads);
            Span<MaskStep> steps = plan.Steps;
            for (int i = 0; i < steps.Length; i++)
            {
                if (!steps[i].IsInStripes)
                {
                    RunOnPlanes(ref steps[i], images, rule, threads);
                    Release(steps[i].First, i);
                    Release(steps[i].Second.Step == steps[i].First.Step ? Mask.None : steps[i].Second, i);
                }
            }

            Hand(ref request, steps[plan.Answer].Plane, plan.Layout);
        }

        public override void Unpack(in LabelRequest request, Plane mask, Plane copy)
        {
            Bounds.Assert(request.IsPacked);
            int threads = ThreadCount.For(request.PixelCount * grain.NanosecondsPerByte, request.MaxThreads);
            var unpacker = new MaskUnpacker<TSimd>
            {
                Bits = request.Image,
                Mask = mask,
                Copy = copy,
                Stack = request.Stack,
                Width = request.Width,
                SliceHeight = request.SliceHeight,
                Shares = RowShares.For(request.Height, threads),
            };
            WorkerTeam.For(request.PixelCount == 0 ? 0 : unpacker.Shares.Count, threads, unpacker);
        }

        private static bool HasOtsu(in RuleData rule)
        {
            bool found = false;
            for (int i = 0; i < rule.Count; i++)
            {
                found |= rule.Nodes[i].Operation is RuleOperation.AboveOtsu or RuleOperation.AtMostOtsu;
            }

            return found;
        }

        private static void Hand(ref LabelRequest request, ulong* bits, in BitLayout layout)
        {
            nint stride = layout.Pitch * sizeof(ulong);
            request.Image = new Plane(bits, stride, sizeof(ulong));
            if (request.Stack.IsPresent)
            {
                request =
                    request with { Stack = request.Stack with { Step = layout.SliceRows * stride, Scattered = null } };
            }
        }

        /// <summary>Returns the first Otsu level, if there is one.</summary>
        private double? Compare(in RuleImages images, int threads)
        {
            double? first = null;
            foreach (ref MaskStep step in plan.Steps)
            {
                step.Plane = step.IsInStripes && step.HasPlane ? planes.Rent() : null;
                if (step.Operation == MaskOperation.Otsu)
                {
                    var test = new RuleNode { Operation = RuleOperation.Above };
                    test.Level = OtsuSweep<TSimd>.FindLevel(images, step.Pixels, scratch, threads);
                    plan.FillTable(ref step, &test);
                    first ??= test.Level;
                }
            }

            CompareSweep<TSimd>.Run(images, scratch, threads);
            return first;
        }

        private void RunOnPlanes(ref MaskStep step, in RuleImages images, in RuleData rule, int threads)
        {
            ref readonly BitLayout layout = ref plan.Layout;
            BitRows first = RowsOf(step.First), second = RowsOf(step.Second);
            switch (step.Operation)
            {
                case MaskOperation.LocalMean:
                    step.Plane = planes.Rent();
                    LocalMeanSweep<TSimd>.Run(images, step, rule.Nodes + step.Node, scratch, threads);
                    break;
                case MaskOperation.And:
                    step.Plane = planes.Rent();
                    var both = new BitRows(step.Plane, layout.Pitch, step.IsInverted);
                    BitLogic<TSimd>.AndPlanes(layout, first, second, both, threads);
                    break;
                case MaskOperation.Dilate:
                    dilation ??= new DilationSweep<TSimd>(buffers, planes, grain);
                    step.Plane = dilation.Run(plan.DilationOf(step), layout, first.Words, step.IsInverted, threads);
                    break;
                default:
                    flood ??= new FloodSweep(buffers, planes);
                    step.Plane = flood.Run(layout, first.Words, second.Words, step.Diagonal, threads);
                    break;
            }
        }

        private BitRows RowsOf(Mask mask) => mask.Step < 0
            ? default
            : new(plan.Steps[mask.Step].Plane, plan.Layout.Pitch, plan.Steps[mask.Step].IsInverted != mask.IsNegated);

        private void Release(Mask mask, int reader)
        {
            if (mask.Step >= 0 && plan.Steps[mask.Step].LastReader == reader)
            {
                planes.Return(plan.Steps[mask.Step].Plane);
            }
        }
    }
}
