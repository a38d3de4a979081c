using System.Runtime.InteropServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Cpu;

/// <summary>The phases of one labeling: scan stripes in parallel, join their seams, number, and paint in parallel.</summary>
internal abstract unsafe class StripedLabeler
{
    // Fewer rows than this are written sooner than another thread can be told to.
    private const int ParallelNumberingCount = 4096;

    private readonly BufferSet buffers;
    private readonly StripeLayout layout;
    private readonly SeamJoiner seams;
    private readonly List<Stripe> stripes = [];
    private readonly List<ComponentTable> tables = [];
    private readonly Action<int> scanStripe, numberStripe, paintStripe;
    private LabelRequest request;
    private LabelTargets targets;
    private bool inverted;
    private double runsPerPixel;
    private int stripeCount, threads;

    private StripedLabeler(BufferSet buffers, StripeLayout layout)
    {
        (this.buffers, this.layout, seams) = (buffers, layout, new SeamJoiner(buffers));
        (scanStripe, numberStripe, paintStripe) = (ScanStripe, NumberStripe, PaintStripe);
    }

    /// <summary>The components found by <see cref="Scan"/>, for the caller to select from and count before <see cref="Write"/>.</summary>
    public ReadOnlySpan<ComponentTable> Tables => CollectionsMarshal.AsSpan(tables)[..stripeCount];

    private ReadOnlySpan<Stripe> Stripes => CollectionsMarshal.AsSpan(stripes)[..stripeCount];

    public static StripedLabeler Create(BufferSet buffers, StripeLayout layout, int vectorBits)
    {
        RunSteps.Prepare();
        return SimdWidth.Specialise(vectorBits, new Factory(buffers, layout));
    }

    /// <summary>Finds and measures the components, or with <paramref name="invert"/> those of the zero pixels. Nothing later reads the image.</summary>
    public void Scan(in LabelRequest image, bool invert)
    {
        (request, inverted) = (image, invert);
        CutStripes();
        WorkerTeam.For(stripeCount, threads, scanStripe);
        seams.Join(Stripes, request);

        long runs = 0;
        foreach (Stripe stripe in Stripes)
        {
            runs += stripe.NodeCount;
        }

        runsPerPixel = runs / (request.PixelCount + 1.0);
    }

    public void Write(in LabelTargets output, int count)
    {
        targets = output;
        ComponentCensus.PublishBackground(Tables, targets);
        WorkerTeam.For(stripeCount, count < ParallelNumberingCount ? 1 : threads, numberStripe);
        if (targets.Labels.IsPresent || targets.Mask.IsPresent)
        {
            seams.ShareLabels(Stripes);
            WorkerTeam.For(stripeCount, threads, paintStripe);
        }
    }

    protected abstract void ScanPixels(Stripe stripe);

    protected abstract void PaintPixels(Stripe stripe);

    private void CutStripes()
    {
        threads = layout.Threads(request, runsPerPixel);
        stripeCount = 0;
        long rows = layout.RowsPerStripe(request.Width, request.Height, threads);
        for (long top = 0; top < request.Height && request.Width > 0; top += rows, stripeCount++)
        {
            if (stripeCount == stripes.Count)
            {
                stripes.Add(new Stripe(buffers));
                tables.Add(stripes[^1].Table);
            }

            stripes[stripeCount].Top = (int)top;
            stripes[stripeCount].Bottom = (int)Math.Min(top + rows, request.Height);
        }
    }

    private void ScanStripe(int index)
    {
        Stripe stripe = stripes[index];
        ScanPixels(stripe);
        stripe.Table.Reset(RunForest.Flatten(stripe.Nodes, stripe.NodeCount), request);
        if (request.NeedsSums)
        {
            StripeMeasurer.Measure(stripe, request);
        }

        if (stripeCount > 1)
        {
            SeamJoiner.Prepare(stripe, request);
        }
    }

    private void NumberStripe(int index)
    {
        tables[index].Number();
        tables[index].Publish(targets);
    }

    private void PaintStripe(int index)
    {
        Stripe stripe = stripes[index];
        RunForest.Relabel(stripe.Nodes, stripe.NodeCount, stripe.Table.Labels);
        PaintPixels(stripe);
    }

    private sealed class Specialised<TSimd>(BufferSet buffers, StripeLayout layout) : StripedLabeler(buffers, layout)
        where TSimd : struct, ISimd
    {
        protected override void ScanPixels(Stripe stripe)
        {
            if (request.MultiValued)
            {
                ValueScanner<TSimd>.Scan(stripe, request);
            }
            else
            {
                MaskScanner<TSimd>.Scan(stripe, request, inverted);
            }
        }

        protected override void PaintPixels(Stripe stripe) => StripePainter<TSimd>.Paint(stripe, request, targets);
    }

    private sealed class Factory(BufferSet buffers, StripeLayout layout) : ISimdFactory<StripedLabeler>
    {
        public StripedLabeler Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers, layout);
    }
}
