using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Masks.Morphology;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks;

/// <summary>Turns an image into bits by a <see cref="Rule"/>: one sweep to compare, and one for each erosion or dilation.</summary>
/// <remarks>
/// To erode is to dilate the background, so each sweep inverts what it writes if the next one needs that. All outside the image is
/// then zero for both, which is OpenCV's default border.
/// </remarks>
internal sealed unsafe class RuleRunner
{
    // More shares than threads, so that a late or slow thread does not hold up the call.
    private const int SharesPerThread = 4;

    // A band is at least this many times as long as what it must work out beyond its own rows.
    private const int BandsPerOverhang = 4;

    private readonly NativeBuffer<ulong> tableMemory, frontMemory, backMemory, scratchMemory;
    private readonly RangePacker packer;
    private readonly Dilator dilator;
    private readonly ChainPlan chain = new();
    private readonly Action<int> compareShare, dilateShare;

    private Rule? last, beforeLast;

    // What the threads of one sweep share.
    private Plane image;
    private PixelFormat imageFormat;
    private byte* table;
    private DilationPlan? plan;
    private BitPlane input, output;
    private ulong* scratch;
    private ulong flip;
    private nint rows, bandRows, scratchPerShare;
    private int threads, shares;

    public RuleRunner(BufferSet buffers, int vectorBits)
    {
        tableMemory = buffers.Native<ulong>();
        frontMemory = buffers.Native<ulong>();
        backMemory = buffers.Native<ulong>();
        scratchMemory = buffers.Native<ulong>();
        packer = RangePacker.Create(vectorBits);
        dilator = new Dilator(vectorBits);
        compareShare = CompareShare;
        dilateShare = DilateShare;
    }

    public RuleGrain Grain { get; init; } = RuleGrain.Default;

    /// <summary>Returns rows of 64-bit words, in which the bits past the width are zero. They last until the next call.</summary>
    public Plane Run(in RuleData data, Plane source, PixelFormat format, int width, int height, int maxThreads)
    {
        if (width == 0 || height == 0)
        {
            return new Plane(frontMemory.Reserve(1), 0, sizeof(ulong));
        }

        if (last?.Id != data.Id)
        {
            (last, beforeLast) = (beforeLast?.Id == data.Id ? beforeLast : new Rule(data), last);
        }

        Rule rule = last;
        chain.Prepare(rule, width, height);
        rows = height;
        threads = ThreadsFor(rule, (double)width * height * format.PixelSize, maxThreads);
        output = Reserve(frontMemory, width);
        ReadOnlySpan<MorphologyStep> steps = rule.Steps;
        Compare(rule.Test, source, format, invert: Erodes(steps, 0));
        if (rule.HasMorphology)
        {
            input = Reserve(backMemory, width);
        }

        for (int i = 0; i < steps.Length; i++)
        {
            for (int left = steps[i].Sweeps; left > 0; left--)
            {
                Dilate(chain[i], invert: left == 1 && Erodes(steps, i) != Erodes(steps, i + 1));
            }
        }

        return output.AsPlane();
    }

    private static bool Erodes(ReadOnlySpan<MorphologyStep> steps, int index) =>
        index < steps.Length && steps[index].Operation == Operation.Erode;

    private int ThreadsFor(Rule rule, double imageBytes, int maxThreads)
    {
        double bytes = imageBytes;
        for (int i = 0; i < rule.Steps.Length; i++)
        {
            bytes += (double)rows * chain.Pitch * sizeof(ulong) * chain[i].Passes.Length * rule.Steps[i].Sweeps;
        }

        return (int)Math.Clamp(bytes / Grain.BytesPerThread, 1, Math.Max(1, maxThreads));
    }

    private BitPlane Reserve(NativeBuffer<ulong> memory, int width)
    {
        nint margin = chain.Margin;
        ulong* start = BitPlane.ReserveAligned(memory, ((long)rows * chain.Pitch) + (2L * margin));
        var plane = new BitPlane(start + margin, chain.Pitch, width);
        NativeMemory.Clear(start, (nuint)margin * sizeof(ulong));
        NativeMemory.Clear(plane.Row(rows), (nuint)margin * sizeof(ulong));
        return plane;
    }

    private void Compare(PixelTest test, Plane source, PixelFormat format, bool invert)
    {
        image = source;
        imageFormat = format;
        table = (byte*)BitPlane.ReserveAligned(tableMemory, RangeTable.Bytes / sizeof(ulong));
        flip = RangeTable.Fill(table, test, format) != invert ? 0 : ulong.MaxValue;
        shares = SharesOf(leastRows: 1);
        WorkerTeam.For(shares, threads, compareShare);
    }

    private void CompareShare(int share)
    {
        nint top = TopOf(share), bottom = TopOf(share + 1);
        packer.Pack(image, imageFormat, table, flip, output, top, bottom);
        output.ClearGaps(top, bottom);
    }

    private void Dilate(DilationPlan next, bool invert)
    {
        (input, output) = (output, input);
        plan = next;
        flip = invert ? ulong.MaxValue : 0;
        shares = SharesOf(leastRows: (plan.Overhang / chain.Pitch) + 1);
        nint shareRows = ((rows - 1) / shares) + 1;
        long bands = Math.Max(1, shareRows * (long)chain.Pitch / Math.Max(Grain.WordsPerBand, BandsPerOverhang * (long)plan.Overhang));
        bandRows = (nint)((shareRows - 1) / bands) + 1;
        scratchPerShare = plan.SlotCount * Dilator.SlotWords(plan, bandRows * chain.Pitch);
        scratch = BitPlane.ReserveAligned(scratchMemory, (long)shares * scratchPerShare);
        WorkerTeam.For(shares, threads, dilateShare);
    }

    private void DilateShare(int share)
    {
        for (nint top = TopOf(share), end = TopOf(share + 1); top < end;)
        {
            nint count = Math.Min(bandRows, end - top);
            dilator.Dilate(plan!, input.Row(top), output.Row(top), count * output.Pitch, flip, scratch + (share * scratchPerShare));
            output.ClearGaps(top, top + count);
            top += count;
        }
    }

    /// <summary>As many for each thread, if there are enough rows, so that a thread has the same rows in every sweep.</summary>
    private int SharesOf(nint leastRows)
    {
        long each = Math.Min(rows / ((long)BandsPerOverhang * leastRows * threads), SharesPerThread);
        return threads > 1 && each > 0 ? (int)each * threads : (int)Math.Clamp(rows / leastRows, 1, threads);
    }

    private nint TopOf(int share) => (nint)((long)rows * share / shares);
}
