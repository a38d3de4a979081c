using System.Buffers.Binary;
using System.IO.Hashing;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading;

/// <summary>
/// Reads a PNG's samples as stored. OpenCV would expand a palette and drop a transparent grey, so it is handed the
/// pixel data alone, with indices declared to be greys, and the palette and transparency are applied here.
/// </summary>
internal static class PngDecoder
{
    private const int Grey = 0, Colour = 2, Indexed = 3, GreyWithAlpha = 4;

    // A chunk is its length, type, data and checksum. The header is the first, and these are places in the file.
    private const int ChunkOverhead = 12, HeaderType = 12, Width = 16, Height = 20, BitDepth = 24, ColourType = 25,
        HeaderChecksum = 29;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    public static bool Recognises(ReadOnlySpan<byte> file) => file.StartsWith(Signature);

    public static Raster Read(byte[] file)
    {
        (byte[] bare, byte[] palette, byte[] transparency) = Split(file);
        Limits.CheckPicture(
            BinaryPrimitives.ReadUInt32BigEndian(bare.AsSpan(Width)),
            BinaryPrimitives.ReadUInt32BigEndian(bare.AsSpan(Height)));
        (int bits, int colourType) = (bare[BitDepth], bare[ColourType]);
        if (colourType == Indexed)
        {
            bare[ColourType] = palette.Length > 0 && bits <= 8 ? (byte)Grey : throw Damaged();
            BinaryPrimitives.WriteUInt32BigEndian(
                bare.AsSpan(HeaderChecksum), Crc32.HashToUInt32(bare.AsSpan(HeaderType..HeaderChecksum)));
        }

        Raster raster = Raster.Of(OpenCvDecoder.Decode(bare)) with { Type = new SampleType(NumberKind.Unsigned, bits) };
        if (colourType == GreyWithAlpha)
        {
            Cv2.ExtractChannel(raster.Samples, raster.Samples, 0);
        }
        else if (bits < 8)
        {
            // The decoder stretched them to 0..255.
            raster.Samples.ConvertTo(raster.Samples, MatType.CV_8U, raster.Type.White!.Value / 255.0);
        }

        int Key(int channel) =>
            BinaryPrimitives.ReadUInt16BigEndian(transparency.AsSpan(2 * channel)) & raster.Type.White!.Value;
        return (colourType, transparency.Length) switch
        {
            (Indexed, _) => WithPalette(raster, palette, transparency),
            (Grey, 2) => raster with { Alpha = AllBut(raster.Samples, new Scalar(Key(0))) },
            (Colour, 6) => raster with { Alpha = AllBut(raster.Samples, new Scalar(Key(2), Key(1), Key(0))) },
            _ => raster,
        };
    }

    private static (byte[] Bare, byte[] Palette, byte[] Transparency) Split(ReadOnlySpan<byte> file)
    {
        using var bare = new MemoryStream(file.Length);
        bare.Write(Signature);
        byte[] palette = [], transparency = [];
        for (ReadOnlySpan<byte> rest = file[Signature.Length..]; rest.Length >= ChunkOverhead;)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(rest);
            ReadOnlySpan<byte> chunk = length <= rest.Length - ChunkOverhead
                ? rest[..(ChunkOverhead + (int)length)]
                : throw Damaged();
            ReadOnlySpan<byte> type = chunk[4..8];
            if (type.SequenceEqual("PLTE"u8))
            {
                palette = CheckedData(chunk);
            }
            else if (type.SequenceEqual("tRNS"u8))
            {
                transparency = CheckedData(chunk);
            }
            else if (type.SequenceEqual("IHDR"u8))
            {
                _ = CheckedData(chunk);
                bare.Write(chunk);
            }
            else if (type.SequenceEqual("IDAT"u8))
            {
                bare.Write(chunk);
            }
            else if (type.SequenceEqual("IEND"u8) && bare.Length > HeaderChecksum)
            {
                bare.Write(chunk);
                return (bare.ToArray(), palette, transparency);
            }

            rest = rest[chunk.Length..];
        }

        throw Damaged();
    }

    private static byte[] CheckedData(ReadOnlySpan<byte> chunk) =>
        Crc32.HashToUInt32(chunk[4..^4]) == BinaryPrimitives.ReadUInt32BigEndian(chunk[^4..])
            ? chunk[8..^4].ToArray()
            : throw Damaged();

    private static Raster WithPalette(Raster indices, byte[] rgb, byte[] transparency)
    {
        Vec3b Entry(int index) =>
            (3 * index) + 2 < rgb.Length
                ? new Vec3b(rgb[(3 * index) + 2], rgb[(3 * index) + 1], rgb[3 * index])
                : default;
        byte[] opacities = [.. transparency, .. Enumerable.Repeat(byte.MaxValue, 256)];
        return indices with
        {
            Palette = [.. Enumerable.Range(0, 256).Select(Entry)],
            Alpha = transparency.Length == 0 ? null : indices.LookUp(MatType.CV_8UC1, opacities),
        };
    }

    private static Mat AllBut(Mat samples, Scalar key)
    {
        Mat mask = samples.InRange(key, key);
        Cv2.BitwiseNot(mask, mask);
        return mask;
    }

    private static InvalidDataException Damaged() => new("it is a truncated or damaged PNG");
}
