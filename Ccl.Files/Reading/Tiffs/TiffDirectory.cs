using System.Buffers.Binary;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// One page's tags, as they lie in the file. LibTiff cannot list more than 32,767 pages, takes the square of their
/// number to do so, and stops at any page with a tag that it dislikes.
/// </summary>
internal sealed class TiffDirectory
{
    private readonly TiffHeader header;

    /// <exception cref="EndOfStreamException">The file ends first.</exception>
    public TiffDirectory(TiffHeader header, long offset)
    {
        (this.header, Offset) = (header, offset);
        int word = header.WordSize, countSize = word == 8 ? 8 : 2, entrySize = 4 + (2 * word);
        long count = header.NumberAt(offset, countSize);
        Entries = count is > 0 and <= ushort.MaxValue ? new Entry[count] : throw new EndOfStreamException();
        long at = offset + countSize;
        for (int index = 0; index < count; index++, at += entrySize)
        {
            var type = (TiffType)header.NumberAt(at + 2, 2);
            long length = Math.Min(header.NumberAt(at + 4, word), header.Length), inline = at + 4 + word;
            long place = length * Tiff.DataWidth(type) <= word ? inline : header.NumberAt(inline, word);
            Entries[index] = new Entry((TiffTag)header.NumberAt(at, 2), type, length, at, place);
        }

        Next = at + word <= header.Length ? header.NumberAt(at, word) : header.Length;
    }

    public long Offset { get; }

    /// <summary>The offset of the next directory, or 0.</summary>
    public long Next { get; }

    public Entry[] Entries { get; }

    public long Width => (long)(Number(TiffTag.IMAGEWIDTH) ?? 0);

    public long Height => (long)(Number(TiffTag.IMAGELENGTH) ?? 0);

    /// <summary>Zero for a picture in its own right; otherwise a thumbnail, an overview or a mask.</summary>
    public FileType Role => Number(TiffTag.OSUBFILETYPE) == (int)OFileType.REDUCEDIMAGE
        ? FileType.REDUCEDIMAGE
        : (FileType)(int)(Number(TiffTag.SUBFILETYPE) ?? 0) & ~FileType.PAGE;

    public Entry? Find(TiffTag tag) =>
        Array.FindIndex(Entries, entry => entry.Tag == tag) is >= 0 and var index ? Entries[index] : null;

    public double? Number(TiffTag tag) => Numbers(tag, most: 1) is [var first] ? first : null;

    /// <summary>None if the tag is absent, or is cut off.</summary>
    public double[] Numbers(TiffTag tag, int most = 1 << 20)
    {
        if (Find(tag) is not { } entry || Tiff.DataWidth(entry.Type) is not (> 0 and var size)
            || !header.Holds(entry.Place, entry.Size))
        {
            return [];
        }

        byte[] bytes = header.Read(entry.Place, Math.Min(entry.Count, most) * size, entry.SwappedBits);
        return [.. bytes.Chunk(size).Select(value => entry.Type switch
        {
            TiffType.DOUBLE => BinaryPrimitives.ReadDoubleLittleEndian(value),
            TiffType.FLOAT => BinaryPrimitives.ReadSingleLittleEndian(value),
            TiffType.RATIONAL => (double)BitConverter.ToUInt32(value) / BitConverter.ToUInt32(value, 4),
            TiffType.SRATIONAL => (double)BitConverter.ToInt32(value) / BitConverter.ToInt32(value, 4),
            _ => BitConverter.ToUInt64([.. value, .. new byte[8]]),
        })];
    }

    public string? Text(TiffTag tag) => Find(tag) is { } entry && header.Holds(entry.Place, entry.Size)
        ? Encoding.UTF8.GetString(header.Read(entry.Place, entry.Size, bits: 8)).Split('\0')[0]
        : null;

    /// <summary>A tag, which lies at <paramref name="At"/>, and whose values lie at <paramref name="Place"/>.</summary>
    public readonly record struct Entry(TiffTag Tag, TiffType Type, long Count, long At, long Place)
    {
        public long Size => Count * Tiff.DataWidth(Type);

        /// <summary>The width of the numbers whose bytes have an order. A fraction is two.</summary>
        public int SwappedBits => Type is TiffType.RATIONAL or TiffType.SRATIONAL ? 32 : 8 * Tiff.DataWidth(Type);
    }
}
