using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>Shows LibTiff a file without the flaws for which it would refuse a page that other readers open.</summary>
internal class MendedView(TiffHeader header) : TiffStream
{
    // Corel Draw's number for alpha.
    private const int CorelAlpha = 999;

    private readonly List<(long At, ushort Value)> mends = [];

    protected TiffHeader Header => header;

    /// <summary>Prepares for one page, and gives the offset at which LibTiff will find it.</summary>
    public virtual long Show(TiffDirectory page)
    {
        mends.Clear();

        // A palette that is too short, or missing. TiffColours reads what there is of it.
        double colours = Math.Pow(2, page.Number(TiffTag.BITSPERSAMPLE) ?? 1);
        TiffDirectory.Entry? palette = page.Find(TiffTag.COLORMAP);
        if (page.Number(TiffTag.PHOTOMETRIC) == (int)Photometric.PALETTE && !(palette?.Count >= 3 * colours))
        {
            Mend(page.Find(TiffTag.PHOTOMETRIC), 0, (ushort)Photometric.MINISBLACK);
        }

        foreach ((int index, double kind) in page.Numbers(TiffTag.EXTRASAMPLES).Index())
        {
            if (kind > (int)ExtraSample.UNASSALPHA)
            {
                var known = kind == CorelAlpha ? ExtraSample.UNASSALPHA : ExtraSample.UNSPECIFIED;
                Mend(page.Find(TiffTag.EXTRASAMPLES), index, (ushort)known);
            }
        }

        return page.Offset;
    }

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        long at = header.File.Position;
        count = header.File.ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);
        Apply(at, buffer.AsSpan(offset, count), header.IsBigEndian);
        return count;
    }

    /// <summary>The file is its opener's to close.</summary>
    public override void Close(object clientData)
    {
    }

    /// <summary>Mends the bytes that were read from <paramref name="at"/>, and are now in the given order.</summary>
    protected void Apply(long at, Span<byte> bytes, bool isBigEndian)
    {
        foreach ((long place, ushort value) in mends)
        {
            if (place >= at && place + 2 <= at + bytes.Length)
            {
                Span<byte> target = bytes.Slice((int)(place - at), 2);
                BitConverter.TryWriteBytes(target, value);
                ByteOrder.Reverse(target, isBigEndian ? 16 : 8);
            }
        }
    }

    private void Mend(TiffDirectory.Entry? entry, int index, ushort value)
    {
        if (entry is { Type: TiffType.SHORT, Place: var place })
        {
            mends.Add((place + (2 * index), value));
        }
    }
}
