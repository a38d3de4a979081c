using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// Stage 2 on a GPU, which it owns: one copy up, one series of passes, one copy down. Calls from several threads take
/// turns only for those. Each packs its image and reads its reply in staging memory of its own.
/// </summary>
internal sealed unsafe class GpuBackend : IDisposable
{
    /// <summary>A side is dispatched in tiles of 16 rows at the least.</summary>
    private const int MaxSide = Groups.MaxPerDimension * Tiles.PixelRows;

    private readonly ImagePacker packer = ImagePacker.Create(SimdWidth.Widest);
    private readonly IGpuDevice device;
    private readonly bool prefersRuns;
    private readonly PassRunner passes;
    private readonly ScratchPool<Staging> stagings;

    public GpuBackend(IGpuDevice device, GpuKernels kernels, TimeProvider time)
    {
        this.device = device;
        prefersRuns = kernels == GpuKernels.Runs;
        passes = new PassRunner(device);
        stagings = new ScratchPool<Staging>(() => new Staging(device), time, passes.Trim);
    }

    public long RetainedBytes => stagings.RetainedBytes + passes.RetainedBytes;

    public bool CanRun(in LabelRequest request) => WhyNot(request) is null;

    /// <summary>A multi-valued image must be a <see cref="Snapshot"/>, or as still and as evenly laid out.</summary>
    /// <exception cref="GpuFaultException">Another back end can start over.</exception>
    public void Label(in LabelRequest request, LabeledRuns runs)
    {
        if (WhyNot(request) is { } reason)
        {
            throw new GpuFaultException(GpuFault.TooLarge, reason);
        }

        if (!request.Stack.IsPresent)
        {
            runs.Cut(request, RunForm.Rows, sharesTable: true);
        }

        if (request.PixelCount == 0)
        {
            runs.CountRuns(0);
            return;
        }

        device.BeginFrame();
        try
        {
            Run(request.Stack.IsPresent ? request.RunLabelsOnly : request, runs);
        }
        finally
        {
            device.EndFrame();
        }
    }

    /// <summary>Keeps the frames so far out of the guess at the next one's size.</summary>
    public void ForgetFrames() => passes.ForgetFrames();

    /// <summary>No call may be under way.</summary>
    public void Dispose()
    {
        stagings.Dispose();
        passes.Dispose();
        device.Dispose();
    }

    private void Run(in LabelRequest request, LabeledRuns runs)
    {
        Forest forest = ForestOf(request);
        PackedImage image = PackedImage.Of(request), grey = PackedImage.IntensityOf(request);
        long length = Math.Max(image.End(request.Height), grey.End(request.Height));

        // Before any allocation, so that an image that is too large costs nothing.
        GpuBuffer.CheckFits(device, Math.Max(Math.Max(length, forest.NodeCount), forest.PlanesLength(grey)));
        Staging staging = stagings.Rent();
        try
        {
            int* upload = staging.Upload.Reserve(length).Mapped;
            packer.Pack(request, runs, image.In(upload), grey.In(upload));
            ReplyPlan reply = passes.Run(request, forest, (int)length, (int)runs.RunCount, staging);
            ReplyReader.Read(staging.Readback, reply, request, runs);
        }
        finally
        {
            stagings.Return(staging);
        }
    }

    private Forest ForestOf(in LabelRequest request) =>
        new(request.Width, request.Height, request.Adjacency, prefersRuns && !request.MultiValued, request.MultiValued)
        {
            Stack = request.Stack,
        };

    private string? WhyNot(in LabelRequest request)
    {
        int side = Math.Max(request.Width, request.Height);
        if (side > MaxSide)
        {
            return request.Stack.IsPresent
                ? $"cannot hold this volume: its width, or its height times its depth, is over {MaxSide}."
                : $"cannot hold this image: a side is longer than {MaxSide} pixels.";
        }

        double weight = Math.Max(request.WantsShape ? side : 1, request.Intensity.IsPresent ? ushort.MaxValue : 1);
        if (weight * request.PixelCount * side >= ulong.MaxValue)
        {
            return "cannot measure this image: its moments could pass 64 bits.";
        }

        int threads = device.Limits.MaxGroupThreads;
        return !ForestOf(request).IsOnRuns && threads < Tiles.PixelColumns * Tiles.PixelRows
            ? "cannot run the paper's kernels, which MultiValued uses too: "
                + $"it allows only {threads} threads in a group."
            : null;
    }
}
