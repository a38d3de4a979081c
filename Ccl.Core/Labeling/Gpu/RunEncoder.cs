using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// Reads an image once for a back end that labels it elsewhere. The host keeps where the runs are, so only their labels
/// need come back, and it knows how many there will be.
/// </summary>
internal abstract unsafe class RunEncoder
{
    private readonly Action<int> encodeBand;
    private LabelRequest request;
    private LabeledRuns? runs;
    private Plane copy;
    private Plane greyCopy;

    private RunEncoder() => encodeBand = EncodeBand;

    public static RunEncoder Create(int vectorBits) => SimdWidth.Specialise(vectorBits, new Factory());

    /// <param name="image">The image.</param>
    /// <param name="output">Already cut into bands, which receive their edge words.</param>
    /// <param name="packed">Receives a multi-valued image's rows, or a mask's bits in rows of 32-bit words. It is never read.</param>
    /// <param name="packedGrey">Receives the intensity image's rows, if there is one.</param>
    public void Encode(in LabelRequest image, LabeledRuns output, Plane packed, Plane packedGrey)
    {
        request = image;
        runs = output;
        copy = packed;
        greyCopy = packedGrey;
        WorkerTeam.For(runs.Bands.Length, runs.Threads, encodeBand);
        runs.CountRuns(request.PixelCount);
    }

    protected abstract void FindEdges(RunBand band);

    private void EncodeBand(int index)
    {
        RunBand band = runs!.Bands[index];
        FindEdges(band);
        if (request.MultiValued)
        {
            CopyRows(band, request.Image, copy);
        }

        if (request.Intensity.IsPresent)
        {
            CopyRows(band, request.Intensity, greyCopy);
        }

        if (request.NeedsSums)
        {
            GapBox.Find(band, request.Width, request.Pairs);
        }
    }

    private void CopyRows(RunBand band, Plane from, Plane to)
    {
        long size = (long)request.Width * from.ElementSize;
        for (int y = band.Top; y < band.Bottom; y++)
        {
            Buffer.MemoryCopy(from.Row(y), to.Row(y), size, size);
        }
    }

    private sealed class Specialised<TSimd> : RunEncoder
        where TSimd : struct, ISimd
    {
        protected override void FindEdges(RunBand band)
        {
            if (!request.MultiValued && request.Pairs)
            {
                EncodeMask<PairRule>(band);
            }
            else if (!request.MultiValued)
            {
                EncodeMask<FourRule>(band);
            }
            else if (request.Image.ElementSize == sizeof(byte))
            {
                EncodeValues<byte>(band);
            }
            else if (request.Image.ElementSize == sizeof(ushort))
            {
                EncodeValues<ushort>(band);
            }
            else
            {
                EncodeValues<int>(band);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void EncodeMask<TRule>(RunBand band)
            where TRule : struct, ILineRule
        {
            var reader = new MaskReader<TSimd, TRule>(band, request);
            while (reader.Next())
            {
                int y = reader.Top;
                for (nint line = 0; line < reader.Chunk.Length; line += reader.Chunk.Pitch)
                {
                    Buffer.MemoryCopy(reader.Chunk.Upper + line, copy.Row(y++), copy.Stride, copy.Stride);
                    if (TRule.Pairs && y < band.Bottom)
                    {
                        Buffer.MemoryCopy(reader.Chunk.Lower + line, copy.Row(y++), copy.Stride, copy.Stride);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void EncodeValues<T>(RunBand band)
            where T : unmanaged, INumberBase<T>
        {
            int width = request.Width;
            bool hasBackground = request.Background.HasValue;
            T background = T.CreateTruncating(request.Background ?? 0);
            T* spare = stackalloc T[ValueWord<TSimd, T>.SpareLength];
            nint wordCount = 0;
            int runCount = 0;
            for (int y = band.Top; y < band.Bottom; y++)
            {
                ulong fill = 0;
                for (int index = 0; index < RowBits.WordCount(width); index++)
                {
                    var word = new ValueWord<TSimd, T>(request.Image.Row(y), index, width, hasBackground, background, spare);
                    if (word.Starts != 0 || word.Mask != fill)
                    {
                        band.ReserveWords(wordCount + 1)[wordCount++] = new EdgeWord
                        {
                            Starts = word.Starts,
                            Upper = word.Mask,
                            Index = index,
                            Y = y,
                        };
                        runCount += BitOperations.PopCount(word.Starts);
                    }

                    fill = (ulong)((long)word.Mask >> 63);
                }
            }

            band.Close(wordCount, runCount);
        }
    }

    private sealed class Factory : ISimdFactory<RunEncoder>
    {
        public RunEncoder Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>();
    }
}
