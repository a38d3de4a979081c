using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// Writes an image into the upload buffer, which it never reads. The host keeps where the runs are, so only their
/// labels need come back, and it knows how many there will be.
/// </summary>
internal abstract unsafe class ImagePacker
{
    public static ImagePacker Create(int vectorBits) => SimdWidth.Specialise(vectorBits, new Factory());

    /// <param name="request">The image.</param>
    /// <param name="runs">Cut into bands. An image's receive their edge words; a volume's have them already.</param>
    /// <param name="packed">Receives a multi-valued image's rows, or a mask's bits in rows of 32-bit words.</param>
    /// <param name="grey">Receives the intensity image's rows, if there is one.</param>
    public void Pack(in LabelRequest request, LabeledRuns runs, Plane packed, Plane grey)
    {
        WorkerTeam.For(runs.Bands.Length, runs.Threads, new BandPacker(this, request, runs, packed, grey));
        runs.CountRuns(request.PixelCount);
    }

    protected abstract void ReadMask(RunBand band, in LabelRequest request, Plane packed);

    protected abstract void ReadValues(RunBand band, in LabelRequest request);

    private readonly struct BandPacker(
        ImagePacker reader, LabelRequest request, LabeledRuns runs, Plane packed, Plane grey) : IParallelBody
    {
        public void Run(int index)
        {
            RunBand band = runs.Bands[index];
            if (request.MultiValued)
            {
                CopyRows(band, request.Image, packed);
            }

            if (request.Stack.IsPresent)
            {
                if (!request.MultiValued)
                {
                    WriteBits(band);
                }

                return;
            }

            if (request.MultiValued)
            {
                reader.ReadValues(band, request);
            }
            else
            {
                reader.ReadMask(band, request, packed);
            }

            if (request.Intensity.IsPresent)
            {
                CopyRows(band, request.Intensity, grey);
            }

            if (request.NeedsSums)
            {
                GapBox.Find(band, request.Width, request.Pairs);
            }
        }

        private void CopyRows(RunBand band, Plane from, Plane to)
        {
            long size = (long)request.Width * from.ElementSize;
            Bounds.Assert(size <= to.Stride && band.Bottom <= request.Height);
            for (int y = band.Top; y < band.Bottom; y++)
            {
                Buffer.MemoryCopy(from.Row(y), to.Row(y), size, size);
            }
        }

        /// <summary>A volume's bits come from its runs, so the caller's mask is not read again.</summary>
        [MethodImpl(Compile.HotLoop)]
        private void WriteBits(RunBand band)
        {
            EdgeWord* edge = band.Words;
            nint pitch = packed.Stride / sizeof(uint);
            for (int y = band.Top; y < band.Bottom; y++)
            {
                var row = (uint*)packed.Row(y);
                ulong bits = 0;
                for (nint i = 0; i < pitch; i += 2)
                {
                    bits = edge->Y == y && edge->Index == i / 2 ? edge++->Upper : (ulong)((long)bits >> 63);
                    row[i] = (uint)bits;
                    if (i + 1 < pitch)
                    {
                        row[i + 1] = (uint)(bits >> 32);
                    }
                }
            }

            Bounds.Assert(edge == band.Words + band.WordCount);
        }
    }

    private sealed class Specialised<TSimd> : ImagePacker
        where TSimd : struct, ISimd
    {
        protected override void ReadMask(RunBand band, in LabelRequest request, Plane packed)
        {
            if (request.Pairs)
            {
                ReadMask<PairRule>(band, request, packed);
            }
            else
            {
                ReadMask<FourRule>(band, request, packed);
            }
        }

        protected override void ReadValues(RunBand band, in LabelRequest request)
        {
            var rows = new Plane(request.Image.Row(band.Top), request.Image.Stride, request.Image.ElementSize);
            band.Open();
            ValueReader<TSimd>.Append(band, rows, request.Width, band.Top, band.Bottom - band.Top, request.Background);
            band.Close(band.WordCount, band.NodeCount);
        }

        [MethodImpl(Compile.HotLoop)]
        private static void ReadMask<TRule>(RunBand band, in LabelRequest request, Plane packed)
            where TRule : struct, ILineRule
        {
            var reader = new MaskReader<TSimd, TRule>(band, request);
            long size = packed.Stride;
            while (reader.Next())
            {
                Bounds.Assert(size <= reader.Chunk.Pitch * sizeof(ulong));
                int y = reader.Top;
                for (nint line = 0; line < reader.Chunk.Length; line += reader.Chunk.Pitch)
                {
                    Bounds.Index(y, band.Bottom);
                    Buffer.MemoryCopy(reader.Chunk.Upper + line, packed.Row(y++), size, size);
                    if (TRule.Pairs && y < band.Bottom)
                    {
                        Buffer.MemoryCopy(reader.Chunk.Lower + line, packed.Row(y++), size, size);
                    }
                }
            }
        }
    }

    private sealed class Factory : ISimdFactory<ImagePacker>
    {
        public ImagePacker Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>();
    }
}
