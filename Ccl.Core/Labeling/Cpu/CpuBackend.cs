using Ccl.Core.Contract;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>
/// Stage 2 on the CPU: labels and measures bands in parallel, then joins them at their seams. Serves one call at a
/// time.
/// </summary>
internal abstract unsafe class CpuBackend(BufferSet buffers)
{
    private SeamJoiner? seams;

    public static CpuBackend Create(BufferSet buffers, int vectorBits) =>
        SimdWidth.Specialise(vectorBits, new Factory(buffers));

    public void Label(in LabelRequest image, LabeledRuns runs)
    {
        RunForm form = FormOf(image);
        LabelRequest request = image;
        if (form == RunForm.Column)
        {
            (request.Width, request.Height) = (image.Height, 1);
        }

        runs.Cut(request, form, sharesTable: false);
        WorkerTeam.For(runs.Bands.Length, runs.Threads, new LabelBand(this, runs, &request));
        runs.CountRuns(request.PixelCount);
        if (runs.Bands.Length > 1)
        {
            (seams ??= new SeamJoiner(buffers)).Join(runs);
        }

        if (form == RunForm.Column)
        {
            runs.Bands[0].Gaps.Transpose();
            runs.Tables[0].Transpose();
        }
    }

    protected abstract void Scan(RunBand band, RunForm form, in LabelRequest request);

    private static RunForm FormOf(in LabelRequest request)
    {
        if (request.Width > Fold.MaxWidth || request.Width == 0 || request.Height <= 1 || request.NeedsRegions)
        {
            return RunForm.Rows;
        }

        bool isColumn =
            request.Width == 1 && !request.IsPacked && request.Image.IsColumnPacked && request.Intensity.IsColumnPacked;
        return isColumn ? RunForm.Column : request.MultiValued || request.NeedsFeatures ? RunForm.Rows : RunForm.Folded;
    }

    private readonly struct LabelBand(CpuBackend backend, LabeledRuns runs, LabelRequest* request) : IParallelBody
    {
        public void Run(int index)
        {
            ReadOnlySpan<RunBand> bands = runs.Bands;
            RunBand band = bands[index];
            ComponentTable table = runs.Tables[index];
            backend.Scan(band, runs.Form, *request);
            table.Reset(RunForest.Flatten(band.Nodes, band.NodeCount), *request);
            if (request->NeedsSums && runs.Form == RunForm.Folded)
            {
                FoldedMeasurer.Measure(band, table.Sums, *request);
            }
            else if (request->NeedsSums)
            {
                BandMeasurer.Measure(band, table, *request);
                GapBox.Find(band, request->Width, request->Pairs);
            }

            // Whichever of two neighbours is done later scans the seam between them, so no thread waits.
            for (int lower = Math.Max(index, 1); lower <= index + 1 && lower < bands.Length; lower++)
            {
                if (Interlocked.Increment(ref bands[lower].Seam.SidesDone) == 2)
                {
                    SeamScanner.Scan(bands[lower - 1], bands[lower], *request);
                }
            }
        }
    }

    private sealed class Specialised<TSimd>(BufferSet buffers) : CpuBackend(buffers)
        where TSimd : struct, ISimd
    {
        protected override void Scan(RunBand band, RunForm form, in LabelRequest request)
        {
            if (request.MultiValued)
            {
                ValueScanner<TSimd>.Scan(band, request);
            }
            else if (request.Adjacency == Adjacency.Four)
            {
                ScanMask<FourRule>(band, form, request);
            }
            else if (request.Adjacency == Adjacency.Eight)
            {
                ScanMask<EightRule>(band, form, request);
            }
            else
            {
                ScanMask<PairRule>(band, form, request);
            }
        }

        private static void ScanMask<TRule>(RunBand band, RunForm form, in LabelRequest request)
            where TRule : struct, ILineRule
        {
            if (form == RunForm.Folded)
            {
                FoldedScanner<TRule>.Scan(band, request);
            }
            else
            {
                MaskScanner<TSimd, TRule>.Scan(band, request);
            }
        }
    }

    private sealed class Factory(BufferSet buffers) : ISimdFactory<CpuBackend>
    {
        public CpuBackend Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers);
    }
}
