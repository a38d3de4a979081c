using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Paints the label image and the mask from numbered runs, whichever back end found them.</summary>
internal abstract unsafe class Painter(BufferSet buffers)
{
    // Smaller labels stay in any processor's cache, where their reader will want them.
    private const long StreamingBytes = 3 << 20;

    // A last-level cache takes about this many frames to hold the labels again, once streaming has emptied it.
    private const int SettlingFrames = 8;

    private readonly NativeBuffer<byte> column = buffers.Native<byte>();
    private Autotuner?[]? streamingTuners;

    public static Painter Create(BufferSet buffers, int vectorBits)
    {
        RunSteps.Prepare();
        return SimdWidth.Specialise(vectorBits, new Factory(buffers));
    }

    /// <summary>Uses the runs up: their table indices become labels.</summary>
    public void Paint(LabeledRuns runs, in LabelRequest request, in LabelTargets targets)
    {
        var job = new Job
        {
            Painter = this,
            Runs = runs,
            Labels = targets.Labels,
            Mask = targets.Mask,
            Width = runs.Form == RunForm.Column ? request.Height : request.Width,
            Pairs = request.Pairs,
            MasksEveryRun = !request.Selection.HasValue,
        };
        if (runs.Form == RunForm.Column && !(job.Labels.IsColumnPacked && job.Mask.IsColumnPacked))
        {
            PaintThroughColumn(job);
        }
        else if (request.PixelCount * job.Labels.ElementSize >= StreamingBytes && CanStream(job))
        {
            PaintLarge(job, request.PixelCount);
        }
        else
        {
            WorkerTeam.For(runs.Bands.Length, runs.Threads, job);
        }
    }

    protected abstract void PaintPixels(RunBand band, in Job job);

    private static bool CanStream(in Job job) =>
        Avx2.IsSupported && job.Runs.Form == RunForm.Rows && job.Labels.ElementSize == sizeof(int)
        && ((nint)job.Labels.Row(0) | job.Labels.Stride) % Vector256<byte>.Count == 0;

    private static void Scatter(Plane packed, Plane strided, int height)
    {
        for (int y = 0; strided.IsPresent && y < height; y++)
        {
            Buffer.MemoryCopy(packed.Row(y), strided.Row(y), packed.ElementSize, packed.ElementSize);
        }
    }

    private static void PaintTuned(Job job, long pixelCount, Autotuner tuner)
    {
        int candidate = tuner.Next(out bool isTimed);
        job.Streams = candidate == 0;
        long start = Stopwatch.GetTimestamp();
        WorkerTeam.For(job.Runs.Bands.Length, job.Runs.Threads, job);
        if (isTimed)
        {
            // Streaming must win by an eighth, since whoever reads the labels next finds none in the cache.
            long ticks = (Stopwatch.GetTimestamp() - start) * (job.Streams ? 9 : 8);
            tuner.Report(candidate, (ticks << 20) / pixelCount);
        }
    }

    /// <summary>Whether streaming stores win depends on the processor and its cache, so both are timed.</summary>
    private void PaintLarge(Job job, long pixelCount)
    {
        // A program that labels one image has nothing to tune, and would only wait for the compiler.
        if (streamingTuners is null)
        {
            streamingTuners = new Autotuner[32];
            WorkerTeam.For(job.Runs.Bands.Length, job.Runs.Threads, job);
        }
        else
        {
            PaintTuned(job, pixelCount, streamingTuners[long.Log2(pixelCount)] ??= new Autotuner(2, SettlingFrames));
        }
    }

    private void PaintThroughColumn(in Job job)
    {
        int labelSize = job.Labels.ElementSize, maskSize = job.Mask.ElementSize;
        var labels = new Plane(column.Reserve((long)job.Width * (labelSize + maskSize)), labelSize, labelSize);
        var mask = new Plane(labels.Row(job.Width), maskSize, maskSize);
        (job with { Labels = labels, Mask = mask }).Run(0);
        Scatter(labels, job.Labels, job.Width);
        Scatter(mask, job.Mask, job.Width);
    }

    protected struct Job : IParallelBody
    {
        public Painter Painter;
        public LabeledRuns Runs;
        public Plane Labels;
        public Plane Mask;
        public int Width;
        public bool Pairs;
        public bool MasksEveryRun;
        public bool Streams;

        public readonly void Run(int index)
        {
            RunBand band = Runs.Bands[index];
            ComponentTable table = Runs.TableOf(index);
            if (Labels.IsPresent && Runs.Tables.Length == 1 && table.KeptCount == table.Count)
            {
                // With nothing merged and nothing dropped, the labels count on from 1.
                Indices.AddOne(band.Nodes, band.NodeCount);
            }
            else if (Labels.IsPresent || !MasksEveryRun)
            {
                Indices.LookUp(band.Nodes, band.NodeCount, table.Labels);
            }

            Painter.PaintPixels(band, this);
        }

        public readonly void Paint<TWriter>(RunBand band, Plane output)
            where TWriter : struct, IPixelWriter
        {
            if (Runs.Form == RunForm.Folded)
            {
                FoldedPainter<TWriter>.Paint(band, output, Width, Pairs);
            }
            else if (Pairs)
            {
                BandPainter<TWriter, PairRule>.Paint(band, output, Width);
            }
            else
            {
                BandPainter<TWriter, FourRule>.Paint(band, output, Width);
            }
        }
    }

    private sealed class Specialised<TSimd>(BufferSet buffers) : Painter(buffers)
        where TSimd : struct, ISimd
    {
        protected override void PaintPixels(RunBand band, in Job job)
        {
            if (job.Streams)
            {
                job.Paint<StreamingWriter>(band, job.Labels);
                Sse.StoreFence();
            }
            else if (job.Labels.ElementSize == sizeof(int))
            {
                job.Paint<Int32Writer<TSimd>>(band, job.Labels);
            }
            else if (job.Labels.IsPresent)
            {
                job.Paint<UInt16Writer<TSimd>>(band, job.Labels);
            }

            if (job.Mask.IsPresent && job.MasksEveryRun)
            {
                job.Paint<WholeMaskWriter>(band, job.Mask);
            }
            else if (job.Mask.IsPresent)
            {
                job.Paint<KeptMaskWriter<TSimd>>(band, job.Mask);
            }
        }
    }

    private sealed class Factory(BufferSet buffers) : ISimdFactory<Painter>
    {
        public Painter Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers);
    }
}
