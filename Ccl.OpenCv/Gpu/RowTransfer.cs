using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Gpu;

/// <summary>Moves images between the caller's memory and staging buffers, in bands on several threads.</summary>
internal sealed unsafe class RowTransfer : ISimdFactory<Action<int>>
{
    private const int BandPixels = 1 << 18;

    private readonly Action<int> pack, copy, unpack;
    private Plane source, destination;
    private int width, height, bandRows;
    private ulong flip;

    public RowTransfer() => (pack, copy, unpack) = (SimdWidth.Specialise(SimdWidth.Widest, this), CopyBand, UnpackBand);

    /// <summary>One bit for each pixel: set where it is not zero, or with <paramref name="invert"/>, where it is.</summary>
    public void Pack(in LabelRequest request, Plane bits, bool invert)
    {
        flip = invert ? ulong.MaxValue : 0;
        Run(request, request.Image, bits, pack);
    }

    public void Copy(in LabelRequest request, Plane from, Plane to) => Run(request, from, to, copy);

    public void Unpack(in LabelRequest request, Plane bits, Plane mask) => Run(request, bits, mask, unpack);

    Action<int> ISimdFactory<Action<int>>.Create<TSimd>() => PackBand<TSimd>;

    private void Run(in LabelRequest request, Plane from, Plane to, Action<int> band)
    {
        (source, destination, width, height) = (from, to, request.Width, request.Height);
        bandRows = Groups.Cover(BandPixels, width);
        WorkerTeam.For(Groups.Cover(height, bandRows), request.MaxThreads, band);
    }

    private int EndOf(int band) => Math.Min((band + 1) * bandRows, height);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackBand<TSimd>(int band)
        where TSimd : struct, ISimd
    {
        int whole = width / 64, rest = width % 64;
        for (int y = band * bandRows; y < EndOf(band); y++)
        {
            byte* pixels = source.Row(y);
            ulong* words = (ulong*)destination.Row(y);
            for (int i = 0; i < whole; i++)
            {
                Unsafe.WriteUnaligned(words + i, ~TSimd.Match(pixels + (64 * i), (byte)0) ^ flip);
            }

            if (rest > 32)
            {
                Unsafe.WriteUnaligned(words + whole, RowBits.PackTail<TSimd>(pixels, width, flip));
            }
            else if (rest > 0)
            {
                *(uint*)(words + whole) = (uint)RowBits.PackTail<TSimd>(pixels, width, flip);
            }
        }
    }

    private void CopyBand(int band)
    {
        long length = (long)width * source.ElementSize;
        for (int y = band * bandRows; y < EndOf(band); y++)
        {
            Buffer.MemoryCopy(source.Row(y), destination.Row(y), length, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UnpackBand(int band)
    {
        for (int y = band * bandRows; y < EndOf(band); y++)
        {
            for (int x = 0; x < width; x += 32)
            {
                RowBits.Unpack(((uint*)source.Row(y))[x / 32], destination.Row(y) + x, Math.Min(32, width - x));
            }
        }
    }
}
