using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// LibTiff.NET cannot read the directories of a big-endian BigTIFF, which Bio-Formats writes, nor big-endian ones past
/// 2 GB, which ImageJ does. This shows it such a file with a new header, and little-endian BigTIFF directories after
/// the end. Samples stay as they are.
/// </summary>
internal sealed class LittleEndianView : TiffStream
{
    private const int HeaderSize = 16, EntrySize = 20, InlineSize = 8;

    private readonly Stream file;
    private readonly long fileLength;
    private readonly int wordSize;
    private readonly byte[] header = [(byte)'I', (byte)'I', 43, 0, 8, 0, 0, 0, .. new byte[8]];
    private readonly List<byte> tail = [];
    private long position;

    private LittleEndianView(Stream file, bool isBigTiff)
    {
        this.file = file;
        fileLength = file.Length;
        wordSize = isBigTiff ? 8 : 4;
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(8), fileLength);
        HashSet<long> seen = [];
        try
        {
            for (long next = NumberAt(wordSize, wordSize); next != 0 && seen.Add(next);)
            {
                next = CopyDirectory(next);
            }
        }
        catch (EndOfStreamException)
        {
            // The last directory that was copied points past the end.
        }
    }

    /// <summary>The way to show LibTiff a file that starts with these four bytes.</summary>
    public static TiffStream For(Stream file, ReadOnlySpan<byte> start) =>
        start is [(byte)'M', _, _, var version] && (version == 43 || file.Length > int.MaxValue)
            ? new LittleEndianView(file, version == 43)
            : new TiffStream();

    public override long Size(object clientData) => fileLength + tail.Count;

    public override long Seek(object clientData, long offset, SeekOrigin origin) =>
        position =
            offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => position, _ => Size(clientData) };

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        count = position < 0 ? 0 : (int)Math.Clamp(Size(clientData) - position, 0, count);
        if (count > 0 && position >= fileLength)
        {
            tail.CopyTo((int)(position - fileLength), buffer, offset, count);
        }
        else if (count > 0 && position + count <= HeaderSize)
        {
            Array.Copy(header, position, buffer, offset, count);
        }
        else if (count > 0)
        {
            file.Position = position;
            count = file.ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);
        }

        position += count;
        return count;
    }

    /// <summary>
    /// Appends a directory, and then those of its values that do not fit in it. Gives the place of the next.
    /// </summary>
    private long CopyDirectory(long at)
    {
        int countSize = wordSize == 8 ? 8 : 2, entrySize = 4 + (2 * wordSize);
        long count = NumberAt(at, countSize);
        long next = count <= ushort.MaxValue
            ? NumberAt(at + countSize + (count * entrySize), wordSize)
            : throw new EndOfStreamException();
        long valuesStart = fileLength + tail.Count + 8 + (count * EntrySize) + 8;
        List<byte> entries = [.. BitConverter.GetBytes(count)], values = [];
        for (long entry = at + countSize, end = entry + (count * entrySize); entry < end; entry += entrySize)
        {
            var type = (TiffType)NumberAt(entry + 2, 2);
            long length = NumberAt(entry + 4, wordSize), size = Math.Min(length, fileLength) * Tiff.DataWidth(type);
            long place = size <= wordSize ? entry + 4 + wordSize : NumberAt(entry + 4 + wordSize, wordSize);
            entries.AddRange([.. Swapped(entry, 4, bits: 16), .. BitConverter.GetBytes(length)]);

            int bits = type is TiffType.RATIONAL or TiffType.SRATIONAL ? 32 : 8 * Tiff.DataWidth(type);
            if (size <= InlineSize)
            {
                entries.AddRange([.. Swapped(place, size, bits), .. new byte[InlineSize - size]]);
            }
            else
            {
                // Text and bytes have no order, and are read where they lie.
                entries.AddRange(BitConverter.GetBytes(bits == 8 ? place : valuesStart + values.Count));
                values.AddRange(bits == 8 ? [] : Swapped(place, size, bits));
            }
        }

        tail.AddRange([.. entries, .. BitConverter.GetBytes(next == 0 ? 0 : valuesStart + values.Count), .. values]);
        return next;
    }

    private long NumberAt(long at, int size) =>
        BitConverter.ToInt64([.. Swapped(at, size, 8 * size), .. new byte[8]]) is >= 0 and var number
            ? number
            : throw new EndOfStreamException();

    private byte[] Swapped(long at, long size, int bits)
    {
        byte[] bytes = at <= fileLength - size && size <= Array.MaxLength
            ? new byte[size]
            : throw new EndOfStreamException();
        file.Position = at;
        file.ReadExactly(bytes);
        ByteOrder.Reverse(bytes, bits);
        return bytes;
    }
}
