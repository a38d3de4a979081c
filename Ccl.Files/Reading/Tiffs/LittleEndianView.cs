namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// LibTiff.NET cannot read the directories of a big-endian BigTIFF, which Bio-Formats writes, nor big-endian ones past
/// 2 GB, which ImageJ does. This shows it such a file with a new header, and one page's directory after the end, as
/// little-endian BigTIFF. Samples stay as they are.
/// </summary>
internal sealed class LittleEndianView(TiffHeader header) : MendedView(header)
{
    private const int EntrySize = 20, InlineSize = 8;

    private readonly byte[] start = [(byte)'I', (byte)'I', 43, 0, 8, 0, 0, 0, .. BitConverter.GetBytes(header.Length)];
    private byte[] tail = [];
    private long position;

    public static bool IsNeeded(TiffHeader header) =>
        header.IsBigEndian && (header.WordSize == 8 || header.Length > int.MaxValue);

    public override long Show(TiffDirectory page)
    {
        base.Show(page);
        long valuesStart = Header.Length + 8 + (page.Entries.Length * EntrySize) + 8;
        List<byte> entries = [.. BitConverter.GetBytes((long)page.Entries.Length)], values = [];
        foreach (TiffDirectory.Entry entry in page.Entries)
        {
            entries.AddRange([.. Header.Read(entry.At, 4, bits: 16), .. BitConverter.GetBytes(entry.Count)]);
            if (entry.Size <= InlineSize)
            {
                entries.AddRange([.. ValuesOf(entry), .. new byte[InlineSize - entry.Size]]);
            }
            else
            {
                // Text and bytes have no order, and are read where they lie.
                bool staysPut = entry.SwappedBits == 8;
                entries.AddRange(BitConverter.GetBytes(staysPut ? entry.Place : valuesStart + values.Count));
                values.AddRange(staysPut ? [] : ValuesOf(entry));
            }
        }

        tail = [.. entries, .. new byte[8], .. values];
        return Header.Length;
    }

    public override long Size(object clientData) => Header.Length + tail.Length;

    public override long Seek(object clientData, long offset, SeekOrigin origin) => position = offset + origin switch
    {
        SeekOrigin.Begin => 0,
        SeekOrigin.Current => position,
        _ => Size(clientData),
    };

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        count = position < 0 ? 0 : (int)Math.Clamp(Size(clientData) - position, 0, count);
        if (count > 0 && position >= Header.Length)
        {
            Array.Copy(tail, position - Header.Length, buffer, offset, count);
        }
        else if (count > 0 && position + count <= start.Length)
        {
            Array.Copy(start, position, buffer, offset, count);
        }
        else if (count > 0)
        {
            Header.File.Position = position;
            count = Header.File.ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);
        }

        position += count;
        return count;
    }

    private byte[] ValuesOf(TiffDirectory.Entry entry)
    {
        byte[] values = Header.Read(entry.Place, entry.Size, entry.SwappedBits);
        Apply(entry.Place, values, isBigEndian: false);
        return values;
    }
}
