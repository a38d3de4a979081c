using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Masks.Stripes;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Levels;

/// <summary>Compares an image with its local means, as OpenCV's AdaptiveThreshold does.</summary>
internal unsafe struct LocalMeanSweep<TSimd> : IParallelBody
    where TSimd : unmanaged, ISimd<TSimd>
{
    // A block's converted rows are kept if they fit in this. If not, each is converted for each of its three uses.
    private const int RingBytes = 512 * 1024;
    private const int Entering = 0, Centre = 1, Leaving = 2, Uses = 3;

    private RuleImages images;
    private RowShares shares;
    private BitRows target;
    private int pixels, blockSize, offset;
    private ulong* scratch;
    private nint scratchWords, windowWords, ringRows, ringPitch;
    private bool ringHoldsBlock;

    public static void Run(
        in RuleImages images, in MaskStep step, RuleNode* test, NativeBuffer<ulong> memory, int threads)
    {
        BitLayout layout = images.Plan.Layout;
        Bounds.Assert(layout.Depth == 1);

        // OpenCV rounds up for Binary and down for BinaryInv.
        double offset = test->Operation == RuleOperation.AboveLocalMean
            ? Math.Ceiling(test->Level)
            : Math.Floor(test->Level);
        long blockRows = Math.Min(test->BlockSize + 1L, layout.Height);

        // Taking in a row costs a fraction of finishing one, so even a huge block is worth all the threads.
        nint overhang = (nint)Math.Max(1, Math.Min(2 * blockRows, layout.Height / threads));
        var sweep = new LocalMeanSweep<TSimd>
        {
            images = images,
            shares = RowShares.For(layout.Height, threads, overhang),
            target = new BitRows(step.Plane, layout.Pitch, step.IsInverted),
            pixels = step.Pixels,
            blockSize = test->BlockSize,
            offset = (int)Math.Clamp(offset, -256, 256),
            windowWords = (nint)(LocalMeanWindow<TSimd>.ScratchLength(layout.Width, test->BlockSize) / 2),
            ringPitch = (nint)RowBits.WordCount(layout.Width) * 64,
        };
        if (!images.Plan.Pixels.Steps[step.Pixels].IsInPlace)
        {
            sweep.ringHoldsBlock = blockRows * sweep.ringPitch <= RingBytes;
            sweep.ringRows = sweep.ringHoldsBlock ? (nint)blockRows : Uses;
        }

        nint ringWords = CacheLine.WholeWords(sweep.ringRows * ((sweep.ringPitch / sizeof(ulong)) + 1));
        sweep.scratchWords = images.ScratchWords + sweep.windowWords + ringWords;
        sweep.scratch = CacheLine.Reserve(memory, (long)sweep.shares.Count * sweep.scratchWords);
        WorkerTeam.For(sweep.shares.Count, threads, sweep);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int index)
    {
        ref readonly BitLayout layout = ref images.Plan.Layout;
        ulong* own = scratch + (index * scratchWords), sums = own + images.ScratchWords;
        byte* ring = (byte*)(sums + windowWords);
        new Span<long>(ring + (ringRows * ringPitch), (int)ringRows).Fill(-1);
        var reader = new StripeReader<TSimd>(in images, own, readsInPlace: false);
        var window = new LocalMeanWindow<TSimd>((int*)sums, layout.Width, blockSize, offset);

        // It starts with the block of the row above the first. The edge rows stand in for all beyond them.
        long top = shares.Top(index), bottom = shares.Top(index + 1), radius = blockSize / 2, last = layout.Height - 1;
        long from = top - radius - 1, to = top + radius - 1;
        for (long y = Math.Max(from, 0), end = Math.Min(to, last); y <= end; y++)
        {
            long times = (y == last ? to : y) - (y == 0 ? from : y) + 1;
            window.Add(Row(ref reader, ring, y, Entering), (int)times);
        }

        window.Start();
        for (long y = top; y < bottom; y++)
        {
            byte* leaving = Row(ref reader, ring, Math.Max(y - radius - 1, 0), Leaving);
            byte* entering = Row(ref reader, ring, Math.Min(y + radius, last), Entering);
            window.Slide(
                entering, leaving, Row(ref reader, ring, y, Centre), target.Words + (y * target.Pitch), target.Flip);
        }

        layout.ClearGaps(target.Words, (nint)top, (nint)bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly byte* Row(ref StripeReader<TSimd> reader, byte* ring, long y, int use) =>
        ringRows == 0 ? images.Image.Row((nint)y) : KeptRow(ref reader, ring, (nint)y, use);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly byte* KeptRow(ref StripeReader<TSimd> reader, byte* ring, nint y, int use)
    {
        nint slot = ringHoldsBlock ? y % ringRows : use;
        long* held = (long*)(ring + (ringRows * ringPitch)) + slot;
        byte* row = ring + (slot * ringPitch);
        if (*held != y)
        {
            *held = y;
            for (reader.Start(y, y + 1); reader.Next();)
            {
                Unsafe.CopyBlockUnaligned(row + reader.Left, reader.Read(pixels).Row(0), (uint)reader.Width);
            }
        }

        return row;
    }
}
