using System.Buffers.Binary;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading;

/// <summary>
/// Reads the indices of a BMP or a GIF. OpenCV gives only colours, so it is handed the file with entry i of the palette
/// changed to grey i.
/// </summary>
internal static class PaletteDecoder
{
    /// <summary>Null if the file is neither, or has no palette.</summary>
    public static Raster? TryRead(byte[] file)
    {
        if ((FindInBmp(file) ?? FindInGif(file)) is not { } table
            || table.Start + ((long)table.Count * table.EntrySize) > file.Length)
        {
            return null;
        }

        var palette = new Vec3b[256];
        for (int index = 0; index < table.Count; index++)
        {
            Span<byte> entry = file.AsSpan(table.Start + (index * table.EntrySize), 3);
            palette[index] = table.IsRgb
                ? new Vec3b(entry[2], entry[1], entry[0])
                : new Vec3b(entry[0], entry[1], entry[2]);
            entry.Fill((byte)index);
        }

        Raster greys = OpenCvDecoder.Read(file);
        using (greys.Samples)
        {
            return greys with { Samples = greys.Samples.ExtractChannel(0), Palette = palette };
        }
    }

    private static Table? FindInBmp(ReadOnlySpan<byte> file)
    {
        const int FileHeader = 14, OldInfoHeader = 12, LongestInfoHeader = 124;
        if (!file.StartsWith("BM"u8) || file.Length < 50)
        {
            return null;
        }

        uint header = BinaryPrimitives.ReadUInt32LittleEndian(file[FileHeader..]);
        bool isOld = header == OldInfoHeader;
        int bits = BinaryPrimitives.ReadUInt16LittleEndian(file[(isOld ? 24 : 28)..]);
        uint used = isOld ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(file[46..]);
        return bits is < 1 or > 8 || used > 256 || header > LongestInfoHeader
            ? null
            : new Table(
                FileHeader + (int)header, used == 0 ? 1 << bits : (int)used, EntrySize: isOld ? 3 : 4, IsRgb: false);
    }

    /// <summary>The first frame's own table, or else the file's.</summary>
    private static Table? FindInGif(ReadOnlySpan<byte> file)
    {
        const int Header = 13, FrameHeader = 10;
        const byte Extension = 0x21, Frame = 0x2C;
        static Table? At(int start, byte flags) =>
            flags >= 0x80 ? new Table(start, 2 << (flags & 7), EntrySize: 3, IsRgb: true) : null;

        if (!file.StartsWith("GIF8"u8) || file.Length < Header)
        {
            return null;
        }

        Table? shared = At(Header, file[10]);
        int position = Header + (3 * shared?.Count ?? 0);
        while (position < file.Length && file[position] == Extension)
        {
            // A kind, then blocks that each start with their length, then a zero.
            for (position += 2; position < file.Length && file[position] != 0;)
            {
                position += 1 + file[position];
            }

            position++;
        }

        bool hasFrame = position + FrameHeader < file.Length && file[position] == Frame;
        return hasFrame ? At(position + FrameHeader, file[position + FrameHeader - 1]) ?? shared : null;
    }

    private readonly record struct Table(int Start, int Count, int EntrySize, bool IsRgb);
}
