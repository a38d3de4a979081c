using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Outputs.Painting;

/// <summary>Turns rows of labels into rows of three-byte colours.</summary>
internal static unsafe class LabelColours
{
    // A prime count, so that labels a row of a grid apart seldom share a colour.
    private const uint Colours = 1021;

    private static readonly uint[] Palette = [.. Enumerable.Range(0, (int)Colours).Select(Mix)];

    public static void Paint(in ColourCall call)
    {
        long most = (long)call.Width * call.Height / BandLayout.Default.PixelsPerThread;
        int threads = (int)Math.Clamp(most, 1, call.MaxThreads);
        int bands = threads == 1 ? 1 : threads * BandLayout.BandsPerThread;
        WorkerTeam.For(bands, threads, new PaintBand(call, bands));
    }

    /// <summary>Works 16 pixels at a time wherever they hold one label and background.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void PaintRow(uint* labels, byte* pixels, int width, uint* palette)
    {
        Vector128<uint> label = default;
        Vector128<byte> first = default, second = default, third = default;
        uint* end = labels + width;
        for (; labels + 16 <= end; labels += 16, pixels += 48)
        {
            Prefetch.Line(labels + 1024);
            Prefetch.Line(pixels + 3072);
            Vector128<uint> a = Vector128.Load(labels), b = Vector128.Load(labels + 4), c = Vector128.Load(labels + 8),
                d = Vector128.Load(labels + 12);
            if (((a ^ label) | (b ^ label) | (c ^ label) | (d ^ label)) == Vector128<uint>.Zero)
            {
                first.Store(pixels);
                second.Store(pixels + 16);
                third.Store(pixels + 32);
                continue;
            }

            // If there is only one label, ORing the pixels gives it.
            label = a | b | c | d;
            label |= Vector128.Shuffle(label, Vector128.Create(2u, 3, 0, 1));
            label |= Vector128.Shuffle(label, Vector128.Create(1u, 0, 3, 2));
            Vector128<byte> colour = Vector128.CreateScalar(ColourOf(label.ToScalar(), palette)).AsByte();
            first = Vector128.Shuffle(colour, Vector128.Create((byte)0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0));
            second = Vector128.Shuffle(colour, Vector128.Create((byte)1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1));
            third = Vector128.Shuffle(colour, Vector128.Create((byte)2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2));

            Vector128<uint> isA = Vector128.Equals(a, label), isB = Vector128.Equals(b, label);
            Vector128<uint> isC = Vector128.Equals(c, label), isD = Vector128.Equals(d, label);
            if ((Vector128.AndNot(a, isA) | Vector128.AndNot(b, isB) | Vector128.AndNot(c, isC)
                | Vector128.AndNot(d, isD)) != Vector128<uint>.Zero)
            {
                PaintEach(labels, labels + 16, pixels, palette);
                continue;
            }

            Vector128<byte> set = Vector128.Narrow(Vector128.Narrow(isA, isB), Vector128.Narrow(isC, isD));
            (first
                & Vector128.Shuffle(set, Vector128.Create((byte)0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5))).Store(
                    pixels);
            (second
                & Vector128.Shuffle(
                    set, Vector128.Create((byte)5, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 9, 10, 10))).Store(pixels + 16);
            (third
                & Vector128.Shuffle(
                    set, Vector128.Create((byte)10, 11, 11, 11, 12, 12, 12, 13, 13, 13, 14, 14, 14, 15, 15, 15)))
                .Store(pixels + 32);
        }

        PaintEach(labels, end, pixels, palette);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PaintEach(uint* label, uint* end, byte* pixel, uint* palette)
    {
        for (; label < end; label++, pixel += 3)
        {
            uint colour = ColourOf(*label, palette);
            Unsafe.WriteUnaligned(pixel, (ushort)colour);
            pixel[2] = (byte)(colour >> 16);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ColourOf(uint label, uint* palette) => palette[label % Colours] & (uint)(-(long)label >> 32);

    /// <summary>Steps round the hues by the golden angle, which keeps consecutive labels far apart.</summary>
    private static uint Mix(int index)
    {
        double hue = index * 0.618033988749895 * 2 * Math.PI, swing = 110 - (index % 3 * 20);
        uint Channel(int third) =>
            (uint)(byte)(145 + (swing * Math.Cos(hue + (third * 2 * Math.PI / 3)))) << (8 * third);
        return Channel(0) | Channel(1) | Channel(2);
    }

    private readonly struct PaintBand(ColourCall call, int bands) : IParallelBody
    {
        public void Run(int index)
        {
            fixed (uint* palette = Palette)
            {
                for (long y = (long)call.Height * index / bands; y < call.Height * (index + 1L) / bands; y++)
                {
                    PaintRow((uint*)call.Labels.Row((nint)y), call.Picture.Row((nint)y), call.Width, palette);
                }
            }
        }
    }
}
