using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Compare;

/// <summary>Compares rows of pixels with a <see cref="RangeTable"/>, and writes a bit for each.</summary>
internal static unsafe class RangePacker<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    private interface IPixel
    {
        static abstract int Channels { get; }

        /// <summary>Which of 64 pixels have a channel outside its range.</summary>
        static abstract ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged;
    }

    /// <summary>Sets the bits of pixels outside the ranges. Those past the width are left to be cleared.</summary>
    public static void Pack(in Plane source, PixelFormat format, byte* table, in BitRows target, int width, nint rows)
    {
        delegate*<in Plane, byte*, in BitRows, int, nint, void> pack = format.Depth switch
        {
            PixelFormat.Byte => For<byte>(format.Channels),
            PixelFormat.UInt16 or PixelFormat.Int16 => For<ushort>(format.Channels),
            _ => For<float>(format.Channels),
        };
        pack(source, table, target, width, rows);
    }

    private static delegate*<in Plane, byte*, in BitRows, int, nint, void> For<T>(int channels)
        where T : unmanaged => channels switch
        {
            1 => &Pack<T, One>,
            2 => &Pack<T, Two>,
            3 when sizeof(T) == 1 => &Pack<T, ThreeBytes>,
            3 => &Pack<T, Three>,
            _ => &Pack<T, Four>,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<T, TPixel>(in Plane source, byte* table, in BitRows target, int width, nint rows)
        where T : unmanaged
        where TPixel : struct, IPixel
    {
        int spare = width % 64;
        nint whole = width / 64, pixelSize = TPixel.Channels * sizeof(T);
        nint ahead = Prefetch.Distance(source.Stride, width * (long)pixelSize);
        Bounds.Assert(64 * pixelSize <= RangeTable.Second && RowBits.WordCount(width) <= target.Pitch);
        byte* narrowRow = stackalloc byte[RangeTable.Second];
        for (nint y = 0; y < rows; y++)
        {
            byte* row = source.Row(y);
            ulong* words = target.Words + (y * target.Pitch);
            PackWords<T, TPixel>(row, ahead, table, target.Flip, words, whole);
            if (spare == 0)
            {
                continue;
            }

            // The last word is cut from the row's last 64 pixels, so nothing past the row is read.
            byte* last = row + ((width - 64) * pixelSize);
            if (whole == 0)
            {
                last = narrowRow;
                Unsafe.CopyBlockUnaligned(last + ((64 - width) * pixelSize), row, (uint)(width * pixelSize));
            }

            PackWords<T, TPixel>(last, ahead, table, target.Flip, words + whole, 1);
            words[whole] >>= 64 - spare;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackWords<T, TPixel>(
        byte* pixels, nint ahead, byte* table, ulong flip, ulong* words, nint count)
        where T : unmanaged
        where TPixel : struct, IPixel
    {
        // What has no wider vectors has no gathering instruction either.
        bool quick = sizeof(T) > 1 && TPixel.Channels > 2 && sizeof(TSimd) > 16 && ChannelBits.HasQuickGather;
        for (ulong* end = words + count; words < end; words++)
        {
            for (int line = 0; line < TPixel.Channels * sizeof(T); line++)
            {
                Prefetch.Line(pixels + ahead + (line * 64));
            }

            *words = TPixel.Outside((T*)pixels, (T*)table, quick) ^ flip;
            pixels += 64 * TPixel.Channels * sizeof(T);
        }
    }

    private readonly struct One : IPixel
    {
        public static int Channels => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => Ranges<TSimd>.Outside(pixels, table);
    }

    private readonly struct Two : IPixel
    {
        public static int Channels => 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => sizeof(T) == 1 ? Ranges<TSimd>.AnyOutside((ushort*)pixels, table)
            : sizeof(T) == 2 ? Ranges<TSimd>.AnyOutside((uint*)pixels, table)
            : Ranges<TSimd>.AnyOutside((ulong*)pixels, table);
    }

    private readonly struct Three : IPixel
    {
        public static int Channels => 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => ChannelBits.OfThree(
                Ranges<TSimd>.Outside(pixels, table), Ranges<TSimd>.Outside(pixels + 64, table + 64),
                Ranges<TSimd>.Outside(pixels + 128, table + 128), quick);
    }

    private readonly struct ThreeBytes : IPixel
    {
        public static int Channels => 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => ByteTriples<TSimd>.Outside((byte*)pixels, (byte*)table);
    }

    private readonly struct Four : IPixel
    {
        public static int Channels => 4;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => sizeof(T) == 1 ? Ranges<TSimd>.AnyOutside((uint*)pixels, table)
            : sizeof(T) == 2 ? Ranges<TSimd>.AnyOutside((ulong*)pixels, table)
            : ChannelBits.OfTwo(Ranges<TSimd>.AnyOutside((ulong*)pixels, table), quick)
                | (ChannelBits.OfTwo(Ranges<TSimd>.AnyOutside((ulong*)pixels + 64, table), quick) << 32);
    }
}
