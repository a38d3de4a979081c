using Ccl.Core.Contract;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Stage 2 on the CPU: labels and measures bands in parallel, then joins their seams. Serves one call at a time.</summary>
internal abstract unsafe class CpuBackend
{
    private readonly SeamJoiner seams;
    private readonly Action<int> labelBand;
    private LabelRequest request;
    private LabeledRuns? runs;

    private CpuBackend(BufferSet buffers)
    {
        seams = new SeamJoiner(buffers);
        labelBand = LabelBand;
    }

    public static CpuBackend Create(BufferSet buffers, int vectorBits) => SimdWidth.Specialise(vectorBits, new Factory(buffers));

    public void Label(in LabelRequest image, LabeledRuns output)
    {
        RunForm form = FormOf(image);
        request = form == RunForm.Column ? image with { Width = image.Height, Height = 1 } : image;
        runs = output;
        runs.Cut(request, form, sharesTable: false);
        WorkerTeam.For(runs.Bands.Length, runs.Threads, labelBand);
        runs.CountRuns(request.PixelCount);
        if (runs.Bands.Length > 1)
        {
            seams.Join(runs, request);
        }

        if (form == RunForm.Column)
        {
            runs.Bands[0].Gaps.Transpose();
            runs.Tables[0].Transpose();
        }
    }

    protected abstract void Scan(RunBand band);

    private static RunForm FormOf(in LabelRequest request)
    {
        if (request.Width > Fold.MaxWidth || request.Width == 0 || request.Height <= 1 || request.NeedsRegions)
        {
            return RunForm.Rows;
        }

        bool isColumn = request.Width == 1 && !request.IsPacked && request.Image.IsColumnPacked && request.Intensity.IsColumnPacked;
        return isColumn ? RunForm.Column : request.MultiValued || request.NeedsFeatures ? RunForm.Rows : RunForm.Folded;
    }

    private void LabelBand(int index)
    {
        RunBand band = runs!.Bands[index];
        ComponentTable table = runs.Tables[index];
        Scan(band);
        table.Reset(RunForest.Flatten(band.Nodes, band.NodeCount), request);
        if (request.NeedsSums && runs.Form == RunForm.Folded)
        {
            FoldedMeasurer.Measure(band, table.Sums, request);
        }
        else if (request.NeedsSums)
        {
            BandMeasurer.Measure(band, table, request);
            GapBox.Find(band, request.Width, request.Pairs);
        }
    }

    private sealed class Specialised<TSimd>(BufferSet buffers) : CpuBackend(buffers)
        where TSimd : struct, ISimd
    {
        protected override void Scan(RunBand band)
        {
            if (request.MultiValued)
            {
                ValueScanner<TSimd>.Scan(band, request);
            }
            else if (request.Adjacency == Adjacency.Four)
            {
                ScanMask<FourRule>(band);
            }
            else if (request.Adjacency == Adjacency.Eight)
            {
                ScanMask<EightRule>(band);
            }
            else
            {
                ScanMask<PairRule>(band);
            }
        }

        private void ScanMask<TRule>(RunBand band)
            where TRule : struct, ILineRule
        {
            if (runs!.Form == RunForm.Folded)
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
