using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Colour;

/// <summary>Parts pixels of three or four bytes into three planes, reading nothing past a row.</summary>
internal static unsafe class ChannelSplitter<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>
    /// The planes lie <paramref name="spacing"/> apart, their rows end to end. Each is written up to a vector past its
    /// end.
    /// </summary>
    public static void Split(Plane source, nint width, nint rows, byte* planes, nint spacing)
    {
        Bounds.Assert((width * rows) + sizeof(TSimd) <= spacing);
        PixelRows<TSimd>.Convert(source, width, rows, planes, new Splitter(source.ElementSize, spacing));
    }

    //  b g r b g r b g r b g r b g r b     Sixteen pixels fill three lanes, and each column of those holds every
    //  g r b g r b g r b g r b g r b g     channel once. So a channel is picked into one lane by masks, and then
    //  r b g r b g r b g r b g r b g r     put in order: pixel p's channel k is in column (3p + k) mod 16.
    [MethodImpl(Compile.HotLoop)]
    private static void SplitThree(byte* row, nint last, nint ahead, byte* planes, nint spacing)
    {
        const ulong From0 = 0x00FF0000FF0000FF, From1 = 0xFF0000FF0000FF00, From2 = 0x0000FF0000FF0000;
        TSimd columns0 = TSimd.RepeatLane(From0, From1), order0 = ByteTriples<TSimd>.FirstColumns;
        TSimd columns1 = TSimd.RepeatLane(From1, From2), order1 = ByteTriples<TSimd>.SecondColumns;
        TSimd columns2 = TSimd.RepeatLane(From2, From0), order2 = ByteTriples<TSimd>.ThirdColumns;
        for (nint x = 0; ; x = Math.Min(x + sizeof(TSimd), last))
        {
            byte* pixels = row + (3 * x);
            PixelRows<TSimd>.AskFor(pixels + ahead);
            TSimd c = TSimd.LoadLanes(pixels + 32, 48);
            TSimd a = TSimd.LoadLanes(pixels, 48) ^ c, b = TSimd.LoadLanes(pixels + 16, 48) ^ c;
            TSimd.Store(planes + x, TSimd.ShuffleLanes(c ^ (a & columns0) ^ (b & columns2), order0));
            TSimd.Store(planes + spacing + x, TSimd.ShuffleLanes(c ^ (a & columns1) ^ (b & columns0), order1));
            TSimd.Store(planes + (2 * spacing) + x, TSimd.ShuffleLanes(c ^ (a & columns2) ^ (b & columns1), order2));
            if (x == last)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Swaps halves and then quarters between four vectors of pixels, which leaves each lane transposed.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static void SplitFour(byte* row, nint last, nint ahead, byte* planes, nint spacing)
    {
        TSimd halves = TSimd.Repeat(0xFFFF), quarters = TSimd.Repeat(0x00FF00FF);
        TSimd order = TSimd.RepeatLane(0x0D0905010C080400, 0x0F0B07030E0A0602);
        for (nint x = 0; ; x = Math.Min(x + sizeof(TSimd), last))
        {
            byte* pixels = row + (4 * x);
            PixelRows<TSimd>.AskFor(pixels + ahead);
            TSimd a = TSimd.LoadLanes(pixels, 64), b = TSimd.LoadLanes(pixels + 16, 64);
            TSimd c = TSimd.LoadLanes(pixels + 32, 64), d = TSimd.LoadLanes(pixels + 48, 64);
            TSimd even = (a & halves) | TSimd.ShiftLeft<uint>(c, 16), odd = (b & halves) | TSimd.ShiftLeft<uint>(d, 16);
            TSimd first = (even & quarters) | TSimd.ShiftLeft<ushort>(odd, 8);
            TSimd second = TSimd.ShiftRight<ushort>(even, 8) | (odd ^ (odd & quarters));
            even = TSimd.ShiftRight<uint>(a, 16) | (c ^ (c & halves));
            odd = TSimd.ShiftRight<uint>(b, 16) | (d ^ (d & halves));
            TSimd third = (even & quarters) | TSimd.ShiftLeft<ushort>(odd, 8);
            TSimd.Store(planes + x, TSimd.ShuffleLanes(first, order));
            TSimd.Store(planes + spacing + x, TSimd.ShuffleLanes(second, order));
            TSimd.Store(planes + (2 * spacing) + x, TSimd.ShuffleLanes(third, order));
            if (x == last)
            {
                return;
            }
        }
    }

    private readonly struct Splitter(int channels, nint spacing) : IRowConverter
    {
        public void Convert(byte* row, nint last, nint ahead, byte* target)
        {
            if (channels == 3)
            {
                SplitThree(row, last, ahead, target, spacing);
            }
            else
            {
                SplitFour(row, last, ahead, target, spacing);
            }
        }
    }
}
