using System.Buffers.Binary;

namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>Kinds of file that OpenCV reads but does not write.</summary>
internal static class FileForms
{
    /// <summary>
    /// A palette PNG whose indices run against the brightness, so that reading indices for pixels shows.
    /// </summary>
    public static byte[] PalettePng(Mat grey)
    {
        using Mat indices = ~grey;
        byte[] png = indices.ToBytes(".png"), header = png[12..29];
        header[13] = 3; // The colour type.
        byte[] palette = [.. "PLTE"u8, .. Enumerable.Range(0, 768).Select(i => (byte)(255 - (i / 3)))];
        return [.. png[..8], .. Chunk(header), .. Chunk(palette), .. png[33..]];
    }

    /// <summary>A JPEG stored on its side, as a phone does, with the EXIF tag that stands it up.</summary>
    public static byte[] SidewaysJpeg(Mat upright)
    {
        using var stored = new Mat();
        Cv2.Rotate(upright, stored, RotateFlags.Rotate90Counterclockwise);
        byte[] jpeg = stored.ToBytes(".jpg", [(int)ImwriteFlags.JpegQuality, 100]);
        byte[] orientationSix = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0];
        byte[] exif = [.. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0, 1, .. orientationSix, 0, 0, 0, 0];
        return [.. jpeg[..2], 0xFF, 0xE1, 0, (byte)(exif.Length + 2), .. exif, .. jpeg[2..]];
    }

    /// <summary>A PNG of one pixel whose header claims another size.</summary>
    public static byte[] PngClaiming(int width, int height)
    {
        using var dot = new Mat(1, 1, MatType.CV_8UC1, Scalar.White);
        byte[] png = dot.ToBytes(".png"), header = png[12..29];
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(8), height);
        return [.. png[..8], .. Chunk(header), .. png[33..]];
    }

    /// <summary>An 8-bit TIFF that lists one strip, of a few bytes, whatever its size.</summary>
    public static byte[] TiffClaiming(int width, int height, int rowsPerStrip)
    {
        (short Tag, int Value)[] tags =
            [(256, width), (257, height), (258, 8), (262, 1), (273, 8), (278, rowsPerStrip), (279, 64)];
        byte[] Entry((short Tag, int Value) tag) =>
            [.. BitConverter.GetBytes(tag.Tag), (byte)(tag.Tag is 258 or 262 ? 3 : 4), 0, 1, 0, 0, 0,
                .. BitConverter.GetBytes(tag.Value)];
        return [.. "II*\0"u8, 8, 0, 0, 0, (byte)tags.Length, 0, .. tags.SelectMany(Entry), 0, 0, 0, 0];
    }

    private static byte[] Chunk(byte[] typeAndData)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in typeAndData)
        {
            crc = Enumerable.Range(0, 8).Aggregate(crc ^ value, (bits, _) => (bits >> 1) ^ ((bits & 1) * 0xEDB88320));
        }

        byte[] chunk = [0, 0, 0, 0, .. typeAndData, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, typeAndData.Length - 4);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), ~crc);
        return chunk;
    }
}
