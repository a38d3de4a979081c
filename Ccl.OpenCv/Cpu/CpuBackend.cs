using Ccl.OpenCv.Model;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Cpu;

/// <summary>Answers a request on the CPU. One instance serves one call at a time.</summary>
internal sealed unsafe class CpuBackend : IDisposable
{
    private readonly StripedLabeler labeler;
    private readonly ComponentCensus census;
    private readonly NativeBuffer<byte> outside, column;

    public CpuBackend(StripeLayout? layout = null, int? vectorBits = null)
    {
        labeler = StripedLabeler.Create(Buffers, layout ?? StripeLayout.Default, vectorBits ?? SimdWidth.Widest);
        census = new ComponentCensus(Buffers);
        (outside, column) = (Buffers.Native<byte>(), Buffers.Native<byte>());
    }

    public BufferSet Buffers { get; } = new();

    /// <summary>Returns the number of labels, background included.</summary>
    public int Label(in LabelRequest request, ILabelSink sink)
    {
        // A column has a run for every pixel; read as one row, it has no more than it has components.
        bool asRow = request.Width == 1 && request.Height > 1 && IsPacked(request.Image) && IsPacked(request.Intensity);
        LabelRequest scanned = asRow ? request with { Width = request.Height, Height = 1 } : request;
        bool fillsHoles = request.FillsHoles && Math.Min(request.Width, request.Height) > 2;
        labeler.Scan(fillsHoles ? scanned with { Image = MarkOutside(scanned) } : scanned, invert: fillsHoles);
        if (asRow)
        {
            labeler.Tables[0].Transpose();
        }

        int count = census.Take(labeler.Tables, request);
        LabelTargets targets = sink.Open(request, count);
        if (asRow && !(IsPacked(targets.Labels) && IsPacked(targets.Mask)))
        {
            WriteThroughColumn(targets, count, request.Height);
        }
        else
        {
            labeler.Write(targets, count);
        }

        return count;
    }

    public void Dispose() => Buffers.Dispose();

    private static bool IsPacked(Plane plane) => plane.Stride == plane.ElementSize;

    private static void Scatter(Plane packed, Plane strided, int height)
    {
        for (int y = 0; strided.IsPresent && y < height; y++)
        {
            Buffer.MemoryCopy(packed.Row(y), strided.Row(y), packed.ElementSize, packed.ElementSize);
        }
    }

    /// <summary>An image of the background that is not a hole. Its zero pixels are the mask with the holes filled.</summary>
    private Plane MarkOutside(in LabelRequest request)
    {
        var background = new LabelRequest
        {
            Image = request.Image,
            Width = request.Width,
            Height = request.Height,
            Adjacency = request.HoleAdjacency,
            MaxThreads = request.MaxThreads,
            WantsStats = true,
        };
        labeler.Scan(background, invert: true);

        var holes = new Selection(MinArea: 0, request.MaxHoleArea, ExcludeBorder: true, KeepLargest: null);
        foreach (ComponentTable table in labeler.Tables)
        {
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] == ComponentTable.Kept && holes.Admits(table.Sums[i], request.Width, request.Height))
                {
                    table.Drop(i);
                }
            }
        }

        var image = new Plane(outside.Reserve(request.PixelCount), request.Width, sizeof(byte));
        labeler.Write(new LabelTargets { Mask = image }, census.Take(labeler.Tables, background));
        return image;
    }

    private void WriteThroughColumn(in LabelTargets targets, int count, int height)
    {
        int labelSize = targets.Labels.ElementSize, maskSize = targets.Mask.ElementSize;
        byte* memory = column.Reserve((long)height * (labelSize + maskSize));
        Plane labels = new(memory, labelSize, labelSize), mask = new(labels.Row(height), maskSize, maskSize);
        labeler.Write(targets with { Labels = labels, Mask = mask }, count);
        Scatter(labels, targets.Labels, height);
        Scatter(mask, targets.Mask, height);
    }
}
