using System.Runtime.CompilerServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Runtime;

/// <summary>A copy of a request's image or volume, which no other thread can reach.</summary>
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
        var rows = new Shares(request.Height, threads);
        WorkerTeam.For(rows.Count, threads, new RowCopier(request, copy, rows));
        request = request.WithImage(copy);
    }

    private readonly struct RowCopier(LabelRequest request, Plane copy, Shares rows) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            for (int y = rows.First(index), end = rows.First(index + 1); y < end; y++)
            {
                Bounds.Index(y, request.Height);
                (int z, int row) = Math.DivRem(y, request.SliceHeight);
                Buffer.MemoryCopy(
                    request.Stack.Slice(request.Image, z).Row(row), copy.Row(y), copy.Stride, copy.Stride);
            }
        }
    }
}
