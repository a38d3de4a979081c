using System.Buffers.Binary;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading;

/// <summary>The frames of an animated GIF, PNG or WebP, as they are shown.</summary>
internal static class Animation
{
    private const int PngBitDepth = 24;

    /// <summary>How long each frame lasts, in any one unit. At most one, for a still picture.</summary>
    public static List<double> DelaysOf(ReadOnlySpan<byte> file) =>
        file.StartsWith("GIF8"u8) ? OfGif(file)
        : PngDecoder.Recognises(file) ? OfPng(file)
        : file.StartsWith("RIFF"u8) ? OfWebP(file)
        : [];

    public static Raster[] Read(string path, ReadOnlySpan<byte> file, int count)
    {
        const string Cure = "save it as a TIFF with a page for each";
        if (PngDecoder.Recognises(file) && file[PngBitDepth] > 8)
        {
            throw new InvalidDataException($"its {count} frames have 16 bits, and would be cut to 8; {Cure}");
        }

        // OpenCV decodes several frames only from a path.
        if (!Cv2.ImReadMulti(Path.GetFullPath(path), out Mat[] frames, ImreadModes.Unchanged) || frames.Length != count)
        {
            Array.ForEach(frames, frame => frame.Dispose());
            throw new InvalidDataException(
                $"only {frames.Length} of its {count} frames can be decoded; if it is not damaged, {Cure}");
        }

        Raster[] rasters = [.. frames.Select(Raster.Of)];
        if (rasters.All(raster => IsGrey(raster.Samples)))
        {
            Array.ForEach(rasters, raster => Cv2.ExtractChannel(raster.Samples, raster.Samples, 0));
        }

        return rasters;
    }

    private static bool IsGrey(Mat samples)
    {
        using Mat first = samples.ExtractChannel(0), repeated = new();
        Cv2.Merge([.. Enumerable.Repeat(first, samples.Channels())], repeated);
        return Cv2.Norm(samples, repeated, NormTypes.INF) == 0;
    }

    private static List<double> OfGif(ReadOnlySpan<byte> file)
    {
        const int Header = 13, FrameHeader = 10;
        const byte Extension = 0x21, Frame = 0x2C, Timing = 0xF9;
        static int PaletteSize(byte flags) => flags >= 0x80 ? 6 << (flags & 7) : 0;

        List<double> delays = [];
        int at = file.Length > Header ? Header + PaletteSize(file[10]) : file.Length, delay = 0;
        while (at + FrameHeader < file.Length && file[at] is Extension or Frame)
        {
            if (file[at] == Frame)
            {
                delays.Add(delay);
                at += FrameHeader + PaletteSize(file[at + FrameHeader - 1]) + 1;
            }
            else
            {
                delay = file[at + 1] == Timing ? BinaryPrimitives.ReadUInt16LittleEndian(file[(at + 4)..]) : delay;
                at += 2;
            }

            // Blocks that each start with their length, then a zero.
            while (at < file.Length && file[at] != 0)
            {
                at += 1 + file[at];
            }

            at++;
        }

        return delays;
    }

    private static List<double> OfPng(ReadOnlySpan<byte> file)
    {
        const int Overhead = 12, Numerator = 28, Denominator = 30, ControlSize = 32;
        List<double> delays = [];
        for (long at = 8; at + ControlSize <= file.Length; at += Overhead
            + (long)BinaryPrimitives.ReadUInt32BigEndian(file[(int)at..]))
        {
            ReadOnlySpan<byte> chunk = file[(int)at..];
            if (chunk[4..].StartsWith("fcTL"u8))
            {
                double parts = BinaryPrimitives.ReadUInt16BigEndian(chunk[Denominator..]);
                delays.Add(BinaryPrimitives.ReadUInt16BigEndian(chunk[Numerator..]) / (parts == 0 ? 100 : parts));
            }
        }

        return delays;
    }

    private static List<double> OfWebP(ReadOnlySpan<byte> file)
    {
        const int Header = 12, Overhead = 8, Duration = 20, FrameSize = 24;
        List<double> delays = [];
        for (long at = Header; at + FrameSize <= file.Length;)
        {
            ReadOnlySpan<byte> chunk = file[(int)at..];
            if (chunk.StartsWith("ANMF"u8))
            {
                delays.Add(BinaryPrimitives.ReadUInt32LittleEndian(chunk[Duration..]) & 0xFFFFFF);
            }

            at += Overhead + ((BinaryPrimitives.ReadUInt32LittleEndian(chunk[4..]) + 1L) & ~1);
        }

        return delays;
    }
}
