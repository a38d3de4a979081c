using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// A copy of a multi-valued image or volume. The host finds its runs and the device labels them, and if a camera wrote
/// to the pixels in between they would disagree, and the device would get the blame.
/// </summary>
internal sealed unsafe class Snapshot(BufferSet buffers)
{
    private const double NanosecondsPerByte = 0.1;

    private readonly NativeBuffer<byte> pixels = buffers.Native<byte>();

    /// <summary>Replaces the request's image by the copy, in which slices lie one under another.</summary>
    public void Take(ref LabelRequest request)
    {
        nint stride = (nint)request.Width * request.Image.ElementSize;
        long bytes = (long)stride * request.Height;
        if (bytes == 0)
        {
            return;
        }

        var copy = new Plane(pixels.Reserve(bytes), stride, request.Image.ElementSize);
        int threads = ThreadCount.For(bytes * NanosecondsPerByte, request.MaxThreads);
        int items = ThreadCount.Items(threads);
        WorkerTeam.For(items, threads, new RowCopier(request, copy, items));
        request = request with
        {
            Image = copy,
            Stack = request.Stack with { Step = stride * request.Stack.Height, Scattered = null },
        };
    }

    private readonly struct RowCopier(LabelRequest request, Plane copy, int items) : IParallelBody
    {
        public void Run(int index)
        {
            long height = request.Height;
            for (int y = (int)(height * index / items), end = (int)(height * (index + 1) / items); y < end; y++)
            {
                Bounds.Index(y, height);
                (int z, int row) = Math.DivRem(y, request.SliceHeight);
                Buffer.MemoryCopy(
                    request.Stack.Slice(request.Image, z).Row(row), copy.Row(y), copy.Stride, copy.Stride);
            }
        }
    }
}
