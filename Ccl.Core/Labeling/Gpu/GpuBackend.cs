using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>Stage 2 on a GPU, which it owns: one copy up, one series of passes, one copy down. Serves one call at a time.</summary>
internal sealed unsafe class GpuBackend : IDisposable
{
    /// <summary>A side is dispatched in tiles of 16 rows at the least.</summary>
    private const int MaxSide = Groups.MaxPerDimension * Tiles.PixelRows;

    private readonly RunEncoder encoder = RunEncoder.Create(SimdWidth.Widest);
    private readonly VolumeEncoder volumeEncoder = new();
    private readonly IGpuDevice device;
    private readonly bool prefersRuns;
    private readonly CommandList list;
    private readonly StagedBuffer input;
    private readonly GpuBuffer valueBits;
    private readonly GpuBuffer parents;
    private readonly GpuBuffer ranks;
    private readonly ReplyReader reply;

    public GpuBackend(IGpuDevice device, GpuKernels kernels)
    {
        this.device = device;
        prefersRuns = kernels == GpuKernels.Runs;
        list = new CommandList(device);
        input = new StagedBuffer(device, Buffers);
        valueBits = Buffers.Add(new GpuBuffer(device, GpuMemory.Device));
        parents = Buffers.Add(new GpuBuffer(device, GpuMemory.Device));
        ranks = Buffers.Add(new GpuBuffer(device, GpuMemory.Device));
        reply = new ReplyReader(device, Buffers);
    }

    public BufferSet Buffers { get; } = new();

    public bool CanRun(in LabelRequest request) => WhyNot(request) is null;

    /// <exception cref="GpuFaultException">Another back end can start over.</exception>
    public void Label(in LabelRequest request, LabeledRuns runs)
    {
        if (WhyNot(request) is { } reason)
        {
            throw new GpuFaultException(GpuFault.TooLarge, reason);
        }

        if (request.Stack.IsPresent)
        {
            Run(request.RunLabelsOnly, runs);
        }
        else
        {
            runs.Cut(request, RunForm.Rows, sharesTable: true);
            Run(request, runs);
        }
    }

    public void Dispose()
    {
        Buffers.Dispose();
        device.Dispose();
    }

    private void Run(in LabelRequest request, LabeledRuns runs)
    {
        if (request.PixelCount == 0)
        {
            runs.CountRuns(0);
            return;
        }

        list.Reset();
        Forest forest = ForestOf(request);
        ForestBuffers buffers = Upload(request, forest, runs, out PackedImage grey);
        if (request.MultiValued)
        {
            forest.FindRuns(list, buffers);
        }

        ReplyPlan plan;
        do
        {
            plan = reply.Plan(request, (int)runs.RunCount);
            forest.Grow(list, buffers);
            forest.Number(list, buffers, reply.Buffer, plan);
            forest.Measure(list, buffers, reply.Buffer, plan, grey);
            reply.Download(list, plan);
            list.Submit();
        }
        while (!reply.Read(list, plan, request, runs));
    }

    /// <summary>Keeps the frames so far out of the guess at the next one's size.</summary>
    public void ForgetFrames() => reply.Forget();

    private Forest ForestOf(in LabelRequest request) => new(
        request.Width, request.Height, request.Adjacency, IsOnRuns: prefersRuns && !request.MultiValued,
            HasStoredStarts: request.MultiValued)
    {
        Stack = request.Stack,
    };

    private string? WhyNot(in LabelRequest request)
    {
        int side = Math.Max(request.Width, request.Height);
        double weight = Math.Max(request.WantsShape ? side : 1, request.Intensity.IsPresent ? ushort.MaxValue : 1);
        int threads = device.Limits.MaxGroupThreads;
        return request.Stack.IsPresent && side > MaxSide
            ? $"cannot hold this volume: its width, or its height times its depth, is over {MaxSide}."
            : side > MaxSide ? $"cannot hold this image: a side is longer than {MaxSide} pixels."
            : weight * request.PixelCount * side >= ulong.MaxValue ? "cannot measure this image: its moments could pass 64 bits."
            : !ForestOf(request).IsOnRuns && threads < Tiles.PixelColumns * Tiles.PixelRows
                ? $"cannot run the paper's kernels, which MultiValued uses too: it allows only {threads} threads in a group."
            : null;
    }

    /// <summary>The image and the intensity image share a buffer, because on DirectX each copy is a submission.</summary>
    private ForestBuffers Upload(in LabelRequest request, in Forest forest, LabeledRuns runs, out PackedImage grey)
    {
        int depth = request.MultiValued ? PackedImage.DepthOf(request.Image) : 0;
        int greyDepth = request.Intensity.IsPresent ? PackedImage.DepthOf(request.Intensity) : 0;
        int pitch = PackedImage.PitchOf(request.Width, depth);
        int greyPitch = request.Intensity.IsPresent ? PackedImage.PitchOf(request.Width, greyDepth) : 0;
        long length = ((long)pitch + greyPitch) * request.Height;

        // Before any allocation, so that an image that is too large costs nothing.
        GpuBuffer.CheckFits(device, Math.Max(length, forest.NodeCount));
        var image = new PackedImage(input.Reserve(length), pitch, depth, request.MultiValued ? request.Background : 0);
        grey = new PackedImage(image.Buffer, greyPitch, greyDepth) { Start = pitch * request.Height };
        IGpuBuffer bits = request.MultiValued ? valueBits.Reserve(2L * forest.Words) : image.Buffer;
        var buffers = new ForestBuffers(image, bits, parents.Reserve(forest.NodeCount), ranks.Reserve(forest.RanksLength));

        int* staging = input.Upload(list, (int)length);
        if (request.Stack.IsPresent)
        {
            volumeEncoder.Encode(request, runs, image.In(staging));
        }
        else
        {
            encoder.Encode(request, runs, image.In(staging), grey.In(staging));
        }

        return buffers;
    }
}
