using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Simd;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Bits;

/// <summary>64 columns of a line: of its one row, or of both.</summary>
internal struct LineWord
{
    public ulong Upper;
    public ulong Lower;
}

/// <summary>A line in bits: which words differ from the pixel before them, then a blank word, then the words themselves.</summary>
internal readonly unsafe struct PackedLine(ulong* memory, nint chunks)
{
    public readonly ulong* Activity = memory;
    public readonly LineWord* Words = (LineWord*)(memory + chunks) + 1;

    /// <summary>How many words of activity bits a line has.</summary>
    public static nint Chunks(int width) => ((nint)RowBits.WordCount(width) + 63) / 64;

    /// <summary>In 64-bit words.</summary>
    public static nint Size(int width) => Chunks(width) + (2 * ((nint)RowBits.WordCount(width) + 1));
}

/// <summary>Reads the lines of a mask, whether it has a byte or a bit for each pixel.</summary>
internal static unsafe class LinePacker<TSimd, TRule>
    where TSimd : struct, ISimd
    where TRule : struct, ILineRule
{
    private interface ISource
    {
        static abstract ulong Whole(byte* row, nint index, nint ahead, ulong flip);

        static abstract ulong Tail(byte* row, int width, ulong flip);
    }

    /// <summary>Packs the line at <paramref name="y"/>, inverted by <paramref name="flip"/>. Returns how many words are active.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Pack(in Plane image, nint y, nint bottom, int width, nint ahead, ulong flip, PackedLine line)
    {
        byte* upper = image.Row(y);

        // An odd last row stands in for its own missing partner, which is never read back.
        byte* lower = y + 1 < bottom ? upper + image.Stride : upper;
        return image.ElementSize == sizeof(byte)
            ? Pack<Bytes>(upper, lower, ahead, width, flip, line.Activity, line.Words)
            : Pack<Words>(upper, lower, ahead, width, flip, line.Activity, line.Words);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static nint Pack<TSource>(byte* upperRow, byte* lowerRow, nint ahead, int width, ulong flip, ulong* activity, LineWord* words)
        where TSource : struct, ISource
    {
        nint whole = width / 64, active = 0;
        ulong upperFill = 0, lowerFill = 0, marks = 0;
        nint i = 0;
        for (nint chunkEnd = 64; ; chunkEnd += 64)
        {
            for (nint end = Math.Min(whole, chunkEnd); i < end; i++)
            {
                ulong upper = TSource.Whole(upperRow, i, ahead, flip);
                ulong change = upper ^ upperFill;
                words[i].Upper = upper;
                upperFill = (ulong)((long)upper >> 63);
                if (TRule.Pairs)
                {
                    ulong lower = TSource.Whole(lowerRow, i, ahead, flip);
                    change |= lower ^ lowerFill;
                    words[i].Lower = lower;
                    lowerFill = (ulong)((long)lower >> 63);
                }

                marks |= (ulong)(change != 0 ? 1u : 0u) << (int)i;
            }

            if (i < chunkEnd)
            {
                break;
            }

            active += BitOperations.PopCount(marks);
            *activity++ = marks;
            marks = 0;
        }

        if (width % 64 != 0)
        {
            ulong upper = words[i].Upper = TSource.Tail(upperRow, width, flip);
            ulong lower = words[i].Lower = TRule.Pairs ? TSource.Tail(lowerRow, width, flip) : 0;
            marks |= (ulong)(((upper ^ upperFill) | (lower ^ lowerFill)) != 0 ? 1u : 0u) << (int)i;
        }

        if (width % (64 * 64) != 0)
        {
            *activity = marks;
        }

        return active + BitOperations.PopCount(marks);
    }

    private readonly struct Bytes : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Whole(byte* row, nint index, nint ahead, ulong flip)
        {
            Prefetch.Line(row + ahead + (index * 64));
            return TSimd.Match(row + (index * 64), (byte)0) ^ ~flip;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Tail(byte* row, int width, ulong flip) => RowBits.PackTail<TSimd>(row, width, flip);
    }

    private readonly struct Words : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Whole(byte* row, nint index, nint ahead, ulong flip) => ((ulong*)row)[index] ^ flip;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Tail(byte* row, int width, ulong flip) => (((ulong*)row)[width / 64] ^ flip) & ((1UL << width) - 1);
    }
}
