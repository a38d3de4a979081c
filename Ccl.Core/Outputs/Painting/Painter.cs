using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Contract;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Paints the label image and the mask from numbered runs, whichever back end found them.</summary>
internal abstract unsafe class Painter
{
    // Labels this large leave the cache before anyone reads them.
    private const long StreamingBytes = 30 << 20;

    private readonly NativeBuffer<byte> column;
    private readonly Action<int> paintBand;
    private LabeledRuns? runs;
    private Plane labels;
    private Plane mask;
    private int width;
    private bool pairs;
    private bool masksEveryRun;
    private bool streams;
    private Autotuner?[]? streamingTuners;

    private Painter(BufferSet buffers)
    {
        column = buffers.Native<byte>();
        paintBand = PaintBand;
    }

    public static Painter Create(BufferSet buffers, int vectorBits)
    {
        RunSteps.Prepare();
        return SimdWidth.Specialise(vectorBits, new Factory(buffers));
    }

    /// <summary>Uses the runs up: their table indices become labels.</summary>
    public void Paint(LabeledRuns numbered, in LabelRequest request, in LabelTargets targets)
    {
        runs = numbered;
        labels = targets.Labels;
        mask = targets.Mask;
        width = runs.Form == RunForm.Column ? request.Height : request.Width;
        pairs = request.Pairs;
        streams = false;
        masksEveryRun = !request.Selection.HasValue;
        if (runs.Form == RunForm.Column && !(labels.IsColumnPacked && mask.IsColumnPacked))
        {
            PaintThroughColumn(targets);
        }
        else if (request.PixelCount * labels.ElementSize >= StreamingBytes && runs.Form == RunForm.Rows && CanStream(labels))
        {
            PaintLarge(request.PixelCount);
        }
        else
        {
            WorkerTeam.For(runs.Bands.Length, runs.Threads, paintBand);
        }
    }

    protected abstract void PaintPixels(RunBand band);

    private static bool CanStream(Plane labels) =>
        Avx.IsSupported && labels.ElementSize == sizeof(int) && ((nint)labels.Row(0) | labels.Stride) % Vector256<byte>.Count == 0;

    private static void Scatter(Plane packed, Plane strided, int height)
    {
        for (int y = 0; strided.IsPresent && y < height; y++)
        {
            Buffer.MemoryCopy(packed.Row(y), strided.Row(y), packed.ElementSize, packed.ElementSize);
        }
    }

    /// <summary>Streaming stores are much faster than prefetched ones on some processors and slower on others, so both are timed.</summary>
    private void PaintLarge(long pixelCount)
    {
        streamingTuners ??= new Autotuner[32];
        Autotuner tuner = streamingTuners[long.Log2(pixelCount)] ??= new Autotuner(candidates: 2);
        int candidate = tuner.Next(out bool isTimed);
        streams = candidate == 0;
        long start = Stopwatch.GetTimestamp();
        WorkerTeam.For(runs!.Bands.Length, runs.Threads, paintBand);
        if (isTimed)
        {
            tuner.Report(candidate, ((Stopwatch.GetTimestamp() - start) << 24) / pixelCount);
        }
    }

    private void PaintThroughColumn(in LabelTargets targets)
    {
        byte* memory = column.Reserve((long)width * (labels.ElementSize + mask.ElementSize));
        labels = new Plane(memory, labels.ElementSize, labels.ElementSize);
        mask = new Plane(labels.Row(width), mask.ElementSize, mask.ElementSize);
        PaintBand(0);
        Scatter(labels, targets.Labels, width);
        Scatter(mask, targets.Mask, width);
    }

    private void PaintBand(int index)
    {
        RunBand band = runs!.Bands[index];
        if (labels.IsPresent && masksEveryRun && runs.Tables.Length == 1)
        {
            // With no seams and nothing dropped, the labels count on from 1.
            Indices.AddOne(band.Nodes, band.NodeCount);
        }
        else if (labels.IsPresent || !masksEveryRun)
        {
            Indices.LookUp(band.Nodes, band.NodeCount, runs.TableOf(index).Labels);
        }

        PaintPixels(band);
    }

    private void Paint<TWriter>(RunBand band, Plane output)
        where TWriter : struct, IPixelWriter
    {
        if (runs!.Form == RunForm.Folded)
        {
            BandPainter<TWriter>.PaintFolded(band, output, width, pairs);
        }
        else
        {
            BandPainter<TWriter>.PaintRows(band, output, width, pairs);
        }
    }

    private sealed class Specialised<TSimd>(BufferSet buffers) : Painter(buffers)
        where TSimd : struct, ISimd
    {
        protected override void PaintPixels(RunBand band)
        {
            if (streams)
            {
                Paint<StreamingWriter<TSimd>>(band, labels);
                Sse.StoreFence();
            }
            else if (labels.ElementSize == sizeof(int))
            {
                Paint<Int32Writer<TSimd>>(band, labels);
            }
            else if (labels.IsPresent)
            {
                Paint<UInt16Writer<TSimd>>(band, labels);
            }

            if (mask.IsPresent && masksEveryRun)
            {
                Paint<WholeMaskWriter>(band, mask);
            }
            else if (mask.IsPresent)
            {
                Paint<MaskWriter<TSimd>>(band, mask);
            }
        }
    }

    private sealed class Factory(BufferSet buffers) : ISimdFactory<Painter>
    {
        public Painter Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers);
    }
}
