using Ccl.OpenCv.Gpu.Layout;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Gpu;

/// <summary>Answers a request on a GPU, which it owns: the order of the transfers and passes. One instance serves one call at a time.</summary>
internal sealed unsafe class GpuBackend : IDisposable
{
    /// <summary>A side is dispatched in tiles of 16 rows at the least.</summary>
    private const int MaxSide = Groups.MaxPerDimension * Tiles.PixelRows;

    private readonly IGpuDevice device;
    private readonly bool prefersRuns;
    private readonly CommandList list;
    private readonly RowTransfer transfer = new();
    private readonly StagedBuffer bits, values, grey, ranks, fates, output;
    private readonly GpuBuffer parents;
    private readonly GpuTable table;
    private readonly ComponentTable components;
    private readonly ComponentCensus census;

    public GpuBackend(IGpuDevice device, GpuKernels kernels)
    {
        (this.device, prefersRuns, list) = (device, kernels == GpuKernels.Runs, new CommandList(device));
        (bits, values, grey, ranks, fates, output) = (Staged(), Staged(), Staged(), Staged(), Staged(), Staged());
        parents = Buffers.Add(new GpuBuffer(device, GpuMemory.Device));
        (table, components, census) = (new GpuTable(device, Buffers), new ComponentTable(Buffers), new ComponentCensus(Buffers));

        StagedBuffer Staged() => new(device, Buffers);
    }

    public BufferSet Buffers { get; } = new();

    public bool CanRun(in LabelRequest request) => WhyNot(request) is null;

    /// <summary>Returns the number of labels, background included.</summary>
    /// <exception cref="GpuFaultException">The sink has not been opened.</exception>
    public int Label(in LabelRequest request, ILabelSink sink)
    {
        if (WhyNot(request) is { } reason)
        {
            throw new GpuFaultException(GpuFault.TooLarge, reason);
        }

        Forest forest = ForestOf(request);
        list.Reset();
        int found = request.PixelCount == 0 ? 0 : FindComponents(request, forest);
        components.Reset(found, request);
        if (request.NeedsSums && request.PixelCount > 0)
        {
            table.Download(list, found + 1, request);
            list.Submit();
            table.Read(components, request);
        }

        ReadOnlySpan<ComponentTable> tables = new(in components);
        int count = census.Take(tables, request);
        components.Number();
        if (request.Selection is not null && request.PixelCount > 0)
        {
            ApplySelection(request, forest);
        }

        LabelTargets targets = sink.Open(request, count);
        ComponentCensus.PublishBackground(tables, targets);
        components.Publish(targets);
        if (request.PixelCount > 0)
        {
            CopyImagesOut(request, forest, targets);
        }

        return count;
    }

    public void Dispose()
    {
        Buffers.Dispose();
        device.Dispose();
    }

    private static Plane Rows(int* staging, int pitch, int elementSize) => new(staging, (nint)pitch * sizeof(int), elementSize);

    private Forest ForestOf(in LabelRequest request) => new(request.Width, request.Height, request.Adjacency, prefersRuns && !request.MultiValued, request.MultiValued);

    private string? WhyNot(in LabelRequest request)
    {
        int side = Math.Max(request.Width, request.Height);
        double largestSum = (double)request.PixelCount * side * Math.Max(request.WantsShape ? side : 1, request.Intensity.IsPresent ? ushort.MaxValue : 1);
        return side > MaxSide ? $"cannot hold this image: a side is longer than {MaxSide} pixels."
            : largestSum >= ulong.MaxValue ? "cannot measure this image: its moments could pass 64 bits."
            : !ForestOf(request).IsOnRuns && device.Limits.MaxGroupThreads < Tiles.PixelColumns * Tiles.PixelRows
                ? $"cannot run the paper's kernels, which MultiValued uses too: it allows only {device.Limits.MaxGroupThreads} threads in a group."
            : null;
    }

    /// <summary>One submission, repeated only if the table of measurements proves too short. Returns the number of components.</summary>
    private int FindComponents(in LabelRequest request, in Forest forest)
    {
        ReserveImages(request, forest);
        bool needsTable = request.NeedsSums || request.FillsHoles;
        while (true)
        {
            if (needsTable)
            {
                table.Reserve(request);
            }

            RecordPasses(request, forest);
            ranks.Download(list, Ranks.RootBits);
            list.Submit();
            int found = ranks.Downloaded[Ranks.ComponentCount], holes = request.FillsHoles ? ranks.Downloaded[Ranks.HoleCount] : 0;
            if ((uint)found > request.PixelCount || (uint)holes > request.PixelCount)
            {
                throw GpuFaultException.Impossible();
            }

            if (!needsTable || table.Held(Math.Max(found, holes) + 1, request))
            {
                return found;
            }
        }
    }

    /// <summary>The largest first, so that an image that is too large allocates nothing.</summary>
    private void ReserveImages(in LabelRequest request, in Forest forest)
    {
        GpuBuffer.CheckFits(device, forest.NodeCount);
        if (request.LabelSize != 0)
        {
            output.Reserve((long)PackedImage.PitchOf(request.Width, request.LabelSize) * request.Height);
        }

        parents.Reserve(forest.NodeCount);
        ranks.Reserve(forest.RanksLength);
        bits.Reserve(forest.StartsAt + forest.Words);
    }

    private void RecordPasses(in LabelRequest request, in Forest forest)
    {
        PackedImage? intensity = request.Intensity.IsPresent ? Upload(request, request.Intensity, grey) : null;
        var image = new PackedImage(bits.Current, forest.RowWords, Depth: 0);
        if (request.MultiValued)
        {
            image = Upload(request, request.Image, values) with { Background = request.Background };
            list.FindRuns(Groups.ForItems(forest.Words), image.Buffer, bits.Current, forest.Width, forest.Height, image.Pitch, image.Depth, image.Background ?? 0, image.HasBackground);
        }
        else
        {
            transfer.Pack(request, Rows(bits.Upload(list, forest.Words), forest.RowWords, sizeof(int)), invert: request.FillsHoles);
        }

        if (request.FillsHoles)
        {
            Forest gaps = forest with { Adjacency = request.HoleAdjacency };
            LabelRuns(gaps, image, Ranks.HoleCount);
            table.Measure(list, gaps, bits.Current, parents.Current);
            list.FillHoles(Groups.ForItems(gaps.Words), bits.Current, parents.Current, table.Buffer, gaps.Width, gaps.Height, gaps.ColumnShift, gaps.RowShift, table.Rows, request.MaxHoleArea);
        }

        LabelRuns(forest, image, Ranks.ComponentCount);
        if (request.NeedsSums)
        {
            table.Measure(list, forest, bits.Current, parents.Current, request.WantsShape, intensity);
        }

        if (request.Selection is null)
        {
            RecordImages(request, forest);
        }
    }

    private PackedImage Upload(in LabelRequest request, Plane image, StagedBuffer buffer)
    {
        int pitch = PackedImage.PitchOf(request.Width, image.ElementSize);
        buffer.Reserve((long)pitch * request.Height);
        transfer.Copy(request, image, Rows(buffer.Upload(list, pitch * request.Height), pitch, image.ElementSize));
        return new PackedImage(buffer.Current, pitch, int.Log2(8 * image.ElementSize));
    }

    private void LabelRuns(in Forest forest, in PackedImage image, int countAt)
    {
        forest.Grow(list, image, bits.Current, parents.Current, ranks.Current);
        forest.Number(list, bits.Current, parents.Current, ranks.Current, countAt);
    }

    /// <summary>The host has decided each component's fate; the device applies that to the pixels.</summary>
    private void ApplySelection(in LabelRequest request, in Forest forest)
    {
        if (components.KeptCount < components.Count && (request.LabelSize != 0 || request.WantsMask))
        {
            fates.Reserve(table.Rows);
            new ReadOnlySpan<int>(components.Labels, components.Count).CopyTo(new Span<int>(fates.Upload(list, components.Count, table.Rows), components.Count));
            list.Select(Groups.ForItems(forest.Words), bits.Current, parents.Current, fates.Current, forest.RowWords, forest.Height, forest.StartsAt, forest.ColumnShift, forest.RowShift);
        }

        RecordImages(request, forest);
        list.Submit();
    }

    private void RecordImages(in LabelRequest request, in Forest forest)
    {
        if (request.LabelSize != 0)
        {
            forest.Paint(list, bits.Current, parents.Current, output.Current, request.LabelSize);
            output.Download(list, PackedImage.PitchOf(request.Width, request.LabelSize) * request.Height);
        }

        if (request.WantsMask)
        {
            bits.Download(list, forest.Words);
        }
    }

    private void CopyImagesOut(in LabelRequest request, in Forest forest, in LabelTargets targets)
    {
        if (targets.Labels.IsPresent)
        {
            transfer.Copy(request, Rows(output.Downloaded, PackedImage.PitchOf(request.Width, request.LabelSize), request.LabelSize), targets.Labels);
        }

        if (targets.Mask.IsPresent)
        {
            transfer.Unpack(request, Rows(bits.Downloaded, forest.RowWords, sizeof(int)), targets.Mask);
        }
    }
}
