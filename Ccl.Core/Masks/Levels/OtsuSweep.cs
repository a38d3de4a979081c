using Ccl.Core.Contract;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Masks.Stripes;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Levels;

/// <summary>Counts a whole image or volume, to find its Otsu level.</summary>
/// <remarks>
/// A histogram costs much to clear and to add up, so there is one for each thread, which takes shares itself.
/// </remarks>
internal unsafe struct OtsuSweep<TSimd> : IParallelBody
    where TSimd : unmanaged, ISimd<TSimd>
{
    private const int SharesPerThread = 16;

    private RuleImages images;
    private RowShares shares;
    private int pixels, pixelSize;
    private bool inPairs;
    private int* taken;
    private ulong* scratch;
    private nint scratchWords;

    public static int FindLevel(in RuleImages images, int pixels, NativeBuffer<ulong> memory, int threads)
    {
        BitLayout layout = images.Plan.Layout;
        long count = (long)layout.Width * layout.Height * layout.Depth;
        int taken = 0, pixelSize = images.Plan.Pixels.Steps[pixels].Format.PixelSize;
        threads = (int)Math.Min(threads, layout.Rows);
        var sweep = new OtsuSweep<TSimd>
        {
            images = images,
            shares =
                new RowShares(layout.Rows, threads == 1 ? 1 : (int)Math.Min(layout.Rows, threads * SharesPerThread)),
            pixels = pixels,
            pixelSize = pixelSize,
            inPairs = count / threads >= Histogram<TSimd>.PairsFrom,
            taken = &taken,
        };
        int binWords = Histogram<TSimd>.BinCount(pixelSize, sweep.inPairs) * sizeof(uint) / sizeof(ulong);
        sweep.scratchWords = binWords + images.ScratchWords;
        sweep.scratch = CacheLine.Reserve(memory, (long)threads * sweep.scratchWords);
        Bounds.Assert(pixelSize is 1 or 2 && count <= uint.MaxValue);
        Bounds.Within(memory, sweep.scratch, (long)threads * sweep.scratchWords);
        WorkerTeam.For(threads, threads, sweep);

        Histogram<TSimd> all = sweep.HistogramOf(0);
        for (int thread = 1; thread < threads; thread++)
        {
            all.Absorb(sweep.HistogramOf(thread));
        }

        return OtsuLevel.Of(all.Counts);
    }

    public readonly void Run(int index)
    {
        Histogram<TSimd> histogram = HistogramOf(index);
        if (Volatile.Read(ref *taken) >= shares.Count)
        {
            histogram.Counts.Clear();
            return;
        }

        histogram.Clear();
        PixelStep step = images.Plan.Pixels.Steps[pixels];
        var reader = new StripeReader<TSimd>(in images, scratch + (index * scratchWords), step.IsInPlace);
        for (int share; (share = Interlocked.Increment(ref *taken) - 1) < shares.Count;)
        {
            for (reader.Start(shares.Top(share), shares.Top(share + 1)); reader.Next();)
            {
                Plane stripe = reader.Read(pixels);
                bool isOneRun = stripe.Stride == (nint)reader.Width * pixelSize;
                for (nint y = 0; y < (isOneRun ? 1 : reader.Rows); y++)
                {
                    histogram.Count(stripe.Row(y), isOneRun ? reader.Width * reader.Rows : reader.Width);
                }
            }
        }

        histogram.Finish();
    }

    private readonly Histogram<TSimd> HistogramOf(int thread) =>
        new((uint*)(scratch + (thread * scratchWords) + images.ScratchWords), pixelSize, inPairs);
}
