using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Bits;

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

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void CopyBits(ulong* everyOtherWord, byte* row, nint size)
        {
            for (byte* end = row + (size & ~7); row < end; row += sizeof(ulong), everyOtherWord += 2)
            {
                Unsafe.WriteUnaligned(row, *everyOtherWord);
            }

            if ((size & 7) != 0)
            {
                *(uint*)row = (uint)*everyOtherWord;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void EncodeMask<TRule>(RunBand band)
            where TRule : struct, ILineRule
        {
            int width = request.Width;
            nint chunks = PackedLine.Chunks(width);
            nint ahead = Prefetch.Distance(request.Image.Stride, width);
            var line = new PackedLine(band.Lines.Reserve(PackedLine.Size(width)), chunks);
            line.Words[-1] = default;
            nint wordCount = 0;
            int runCount = 0;
            for (int y = band.Top; y < band.Bottom; y += TRule.Pairs ? 2 : 1)
            {
                nint active = LinePacker<TSimd, TRule>.Pack(request.Image, y, band.Bottom, width, ahead, flip: 0, line);
                CopyBits(&line.Words->Upper, copy.Row(y), copy.Stride);
                if (TRule.Pairs && y + 1 < band.Bottom)
                {
                    CopyBits(&line.Words->Lower, copy.Row(y + 1), copy.Stride);
                }

                EdgeWord* edges = band.ReserveWords(wordCount + active);
                for (int chunk = 0; chunk < chunks; chunk++)
                {
                    for (ulong marks = line.Activity[chunk]; marks != 0; marks &= marks - 1)
                    {
                        int index = (chunk * 64) + BitOperations.TrailingZeroCount(marks);
                        LineWord* word = line.Words + index;
                        ulong starts = LineRules.Starts<TRule>(word);
                        edges[wordCount++] = new EdgeWord { Starts = starts, Upper = word->Upper, Lower = word->Lower, Index = index, Y = y };
                        runCount += BitOperations.PopCount(starts);
                    }
                }
            }

            band.Close(wordCount, runCount);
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
                        band.ReserveWords(wordCount + 1)[wordCount++] = new EdgeWord { Starts = word.Starts, Upper = word.Mask, Index = index, Y = y };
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
