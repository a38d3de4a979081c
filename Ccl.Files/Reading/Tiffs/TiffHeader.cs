namespace Ccl.Files.Reading.Tiffs;

/// <summary>What a TIFF's first bytes say, and the reading of numbers in that form.</summary>
internal sealed class TiffHeader
{
    private TiffHeader(Stream file, bool isBigEndian, int wordSize) =>
        (File, Length, IsBigEndian, WordSize) = (file, file.Length, isBigEndian, wordSize);

    public Stream File { get; }

    public long Length { get; }

    public bool IsBigEndian { get; }

    /// <summary>The bytes of an offset: 4, or 8 in a BigTIFF.</summary>
    public int WordSize { get; }

    public long FirstOffset => NumberAt(WordSize, WordSize);

    /// <summary>Null if the file is no TIFF.</summary>
    public static TiffHeader? Of(Stream file)
    {
        byte[] start = new byte[4];
        file.Position = 0;
        _ = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start switch
        {
            [(byte)'I', (byte)'I', 42 or 43, 0] => new(file, isBigEndian: false, start[2] == 43 ? 8 : 4),
            [(byte)'M', (byte)'M', 0, 42 or 43] => new(file, isBigEndian: true, start[3] == 43 ? 8 : 4),
            _ => null,
        };
    }

    public bool Holds(long at, long size) => at >= 0 && at <= Length - size && size <= Array.MaxLength;

    /// <exception cref="EndOfStreamException">The file ends first, or the number is too large for any file.</exception>
    public long NumberAt(long at, int size) =>
        BitConverter.ToInt64([.. Read(at, size, 8 * size), .. new byte[8]]) is >= 0 and var number
            ? number
            : throw new EndOfStreamException();

    /// <summary>Numbers of so many <paramref name="bits"/> each, turned little-endian.</summary>
    public byte[] Read(long at, long size, int bits)
    {
        byte[] bytes = Holds(at, size) ? new byte[size] : throw new EndOfStreamException();
        File.Position = at;
        File.ReadExactly(bytes);
        if (IsBigEndian)
        {
            ByteOrder.Reverse(bytes, bits);
        }

        return bytes;
    }
}
