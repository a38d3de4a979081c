using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Contract;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Compare;

/// <summary>Compares rows of pixels with a <see cref="RangeTable"/>, and writes a bit for each.</summary>
internal abstract unsafe class RangePacker
{
    public static RangePacker Create(int vectorBits) => vectorBits switch
    {
        512 => new RangePacker<Ranges512>(ChannelBits.HasQuickGather),
        256 => new RangePacker<Ranges256>(ChannelBits.HasQuickGather),

        // What has no wider vectors has no gathering instruction either.
        _ => new RangePacker<Ranges128>(quickGather: false),
    };

    /// <summary>
    /// Sets the bits of pixels outside the ranges, and inverts them by <paramref name="flip"/>. Leaves the gaps to be cleared.
    /// </summary>
    public abstract void Pack(in Plane source, PixelFormat format, byte* table, ulong flip, in BitPlane target, nint top, nint bottom);
}

internal sealed unsafe class RangePacker<TRanges>(bool quickGather) : RangePacker
    where TRanges : struct, IRanges
{
    private interface IPixel
    {
        static abstract int Channels { get; }

        /// <summary>Which of 64 pixels have a channel outside its range.</summary>
        static abstract ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged;
    }

    public override void Pack(in Plane source, PixelFormat format, byte* table, ulong flip, in BitPlane target, nint top, nint bottom)
    {
        delegate*<in Plane, byte*, ulong, bool, in BitPlane, nint, nint, void> pack = format.Depth switch
        {
            PixelFormat.Byte => For<byte>(format.Channels),
            PixelFormat.UInt16 or PixelFormat.Int16 => For<ushort>(format.Channels),
            _ => For<float>(format.Channels),
        };
        pack(source, table, flip, quickGather, target, top, bottom);
    }

    private static delegate*<in Plane, byte*, ulong, bool, in BitPlane, nint, nint, void> For<T>(int channels)
        where T : unmanaged => channels switch
        {
            1 => &Pack<T, One>,
            2 => &Pack<T, Two>,
            3 when sizeof(T) == 1 && typeof(TRanges) == typeof(Ranges128) => &Pack<T, ThreeBytes128>,
            3 when sizeof(T) == 1 && typeof(TRanges) == typeof(Ranges256) && Avx2.IsSupported => &Pack<T, ThreeBytesAvx2>,
            3 => &Pack<T, Three>,
            _ => &Pack<T, Four>,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<T, TPixel>(in Plane source, byte* table, ulong flip, bool quick, in BitPlane target, nint top, nint bottom)
        where T : unmanaged
        where TPixel : struct, IPixel
    {
        int width = target.Width, spare = width % 64;
        nint whole = width / 64, pixelSize = TPixel.Channels * sizeof(T);
        nint ahead = Prefetch.Distance(source.Stride, width * (long)pixelSize);
        byte* narrowRow = stackalloc byte[RangeTable.Second];
        for (nint y = top; y < bottom; y++)
        {
            byte* row = source.Row(y);
            ulong* words = target.Row(y);
            PackWords<T, TPixel>(row, ahead, table, flip, quick, words, whole);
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

            PackWords<T, TPixel>(last, ahead, table, flip, quick, words + whole, 1);
            words[whole] >>= 64 - spare;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackWords<T, TPixel>(byte* pixels, nint ahead, byte* table, ulong flip, bool quick, ulong* words, nint count)
        where T : unmanaged
        where TPixel : struct, IPixel
    {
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
            where T : unmanaged => TRanges.Outside(pixels, table);
    }

    private readonly struct Two : IPixel
    {
        public static int Channels => 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => sizeof(T) == 1 ? TRanges.AnyOutside((ushort*)pixels, table)
            : sizeof(T) == 2 ? TRanges.AnyOutside((uint*)pixels, table)
            : TRanges.AnyOutside((ulong*)pixels, table);
    }

    private readonly struct Three : IPixel
    {
        public static int Channels => 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => ChannelBits.OfThree(
                TRanges.Outside(pixels, table), TRanges.Outside(pixels + 64, table + 64),
                TRanges.Outside(pixels + 128, table + 128), quick);
    }

    private readonly struct ThreeBytes128 : IPixel
    {
        public static int Channels => 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => ByteTriples.Outside128((byte*)pixels, (byte*)table);
    }

    private readonly struct ThreeBytesAvx2 : IPixel
    {
        public static int Channels => 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => ByteTriples.OutsideAvx2((byte*)pixels, (byte*)table);
    }

    private readonly struct Four : IPixel
    {
        public static int Channels => 4;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Outside<T>(T* pixels, T* table, bool quick)
            where T : unmanaged => sizeof(T) == 1 ? TRanges.AnyOutside((uint*)pixels, table)
            : sizeof(T) == 2 ? TRanges.AnyOutside((ulong*)pixels, table)
            : ChannelBits.OfTwo(TRanges.AnyOutside((ulong*)pixels, table), quick)
                | (ChannelBits.OfTwo(TRanges.AnyOutside((ulong*)pixels + 64, table), quick) << 32);
    }
}
