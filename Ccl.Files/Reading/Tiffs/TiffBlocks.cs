using System.IO.Compression;
using System.Numerics;
using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;
using ZstdSharp;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>Reads bands of the current page from its tiles or strips.</summary>
internal sealed class TiffBlocks
{
    private readonly Tiff tiff;
    private readonly Stream file;
    private readonly bool isBigEndian;
    private readonly TiffLayout layout;
    private readonly Predictor predictor = Predictor.NONE;
    private readonly long[] offsets, lengths;
    private readonly long shift;
    private byte[] buffer = [];

    /// <param name="source">The file, at the page.</param>
    /// <param name="layout">The page's layout.</param>
    /// <param name="pagesOn">
    /// Reads the data this many pages further on, in a stack that describes only its first page.
    /// </param>
    public TiffBlocks(TiffSource source, TiffLayout layout, int pagesOn = 0)
    {
        (tiff, file, isBigEndian) = (source.Tiff, source.Header.File, source.Header.IsBigEndian);
        this.layout = layout;
        offsets = ReadTable(TiffTag.STRIPOFFSETS);
        lengths = ReadTable(TiffTag.STRIPBYTECOUNTS);
        shift = pagesOn * layout.BytesPerPage;
        if (layout.Compression is Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE
            or TiffCompressions.Zstandard)
        {
            predictor = (Predictor)tiff.Number(TiffTag.PREDICTOR, (int)Predictor.NONE);
            if (predictor is not (Predictor.NONE or Predictor.HORIZONTAL or Predictor.FLOATINGPOINT))
            {
                throw TiffCompressions.Unsupported($"with predictor {(ushort)predictor}");
            }
        }
    }

    /// <summary>
    /// The blocks that the file leaves out, as GDAL does where there is nothing to store. They read as zeros.
    /// </summary>
    public List<Rect> Absent { get; } = [];

    /// <summary>A new Mat whose channels are these bands, numbered from 0.</summary>
    public Mat Read(params int[] bands)
    {
        var image = new Mat(layout.Size, MatType.MakeType(layout.Type.Depth, bands.Length));
        try
        {
            switch (image.ElemSize1())
            {
                case 1: Read<byte>(bands, image); break;
                case 2: Read<ushort>(bands, image); break;
                case 4: Read<uint>(bands, image); break;
                default: Read<ulong>(bands, image); break;
            }

            return image;
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException or ZstdException)
        {
            image.Dispose();
            throw TiffFaults.Damaged();
        }
    }

    /// <summary>Hands over each block's bytes, for a page whose samples do not lie in plain rows.</summary>
    /// <param name="sizeOfRows">How many bytes a block of so many rows has.</param>
    /// <param name="read">Takes a block, and the part of the picture that it covers.</param>
    public void ReadEach(Func<int, long> sizeOfRows, Action<Stream, Rect> read)
    {
        if (predictor != Predictor.NONE)
        {
            throw TiffCompressions.Unsupported("with a predictor on subsampled colour");
        }

        try
        {
            foreach ((int index, Rect area) in layout.Blocks().Index())
            {
                if (Open(index, area, sizeOfRows(StoredRows(area))) is { } block)
                {
                    using Stream? owned = block == file ? null : block;
                    read(block, area);
                    owned?.CopyTo(Stream.Null);
                }
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException or ZstdException)
        {
            throw TiffFaults.Damaged();
        }
    }

    private int StoredRows(Rect area) => layout.IsTiled ? layout.Block.Height : area.Height;

    /// <summary>LibTiff may read a 32-bit number past 2 GB as negative.</summary>
    private long[] ReadTable(TiffTag tag) => tiff.GetField(tag)?[0].TolongArray() is { } numbers
        ? [.. numbers.Select(number => number is < 0 and >= int.MinValue ? (uint)number : number)]
        : throw TiffFaults.Damaged();

    private void Read<T>(int[] bands, Mat image)
        where T : unmanaged, IBinaryInteger<T>
    {
        var row = new TiffRow<T>(layout, predictor, isBigEndian);
        int blocksPerPlane = offsets.Length / (layout.HasPlanes ? layout.BandCount : 1);
        foreach (var plane in bands.Index().GroupBy(band => layout.HasPlanes ? band.Item : 0))
        {
            (int From, int To)[] moves = [.. plane.Select(band => (layout.HasPlanes ? 0 : band.Item, band.Index))];
            int index = plane.Key * blocksPerPlane;
            foreach (Rect area in layout.Blocks())
            {
                Stream? block = Open(index++, area, (long)layout.BytesPerBlockRow * StoredRows(area));
                using Stream? owned = block == file ? null : block;
                for (int y = area.Top; y < area.Bottom; y++)
                {
                    Span<T> target = image.RowOf<T>(y).Slice(area.Left * bands.Length, area.Width * bands.Length);
                    Copy(block is null ? [] : row.Read(block), target, moves, bands.Length);
                }

                // A checksum is tested only once the decompressor reaches it.
                owned?.CopyTo(Stream.Null);
            }
        }
    }

    private void Copy<T>(ReadOnlySpan<T> samples, Span<T> target, (int From, int To)[] moves, int channels)
        where T : unmanaged
    {
        int stride = layout.SamplesPerPixel;
        if (stride == 1 && channels == 1 && !samples.IsEmpty)
        {
            samples[..target.Length].CopyTo(target);
            return;
        }

        foreach ((int first, int channel) in moves)
        {
            for (int from = first, to = channel; to < target.Length; from += stride, to += channels)
            {
                target[to] = samples.IsEmpty ? default : samples[from];
            }
        }
    }

    /// <summary>A block's decompressed bytes, in the file's byte order; null if it is absent.</summary>
    private Stream? Open(int index, Rect area, long size)
    {
        if (index >= offsets.Length || index >= lengths.Length || offsets[index] < 0
            || offsets[index] > file.Length - shift)
        {
            throw TiffFaults.Damaged();
        }

        if (offsets[index] == 0)
        {
            Absent.Add(area);
            return null;
        }

        file.Position = offsets[index] + shift;
        bool hasUsualBitOrder = tiff.Number(TiffTag.FILLORDER, (int)FillOrder.MSB2LSB) == (int)FillOrder.MSB2LSB;
        return (layout.Compression, hasUsualBitOrder) switch
        {
            (Compression.NONE, true) => file,
            (Compression.DEFLATE or Compression.ADOBE_DEFLATE, true) =>
                new ZLibStream(ReadRaw(index), CompressionMode.Decompress),
            (TiffCompressions.Zstandard, _) => new DecompressionStream(ReadRaw(index)),
            _ => DecodeWithLibTiff(index, size),
        };
    }

    private MemoryStream ReadRaw(int index)
    {
        int length = Reserve(CheckedLength(index));
        file.ReadExactly(buffer, 0, length);
        return new MemoryStream(buffer, 0, length);
    }

    private MemoryStream DecodeWithLibTiff(int index, long size)
    {
        _ = CheckedLength(index);
        int length = Reserve(size), read = 0;
        string? fault = TiffFaults.Watch(() =>
        {
            // Its predictor lacks 64 bits, so ours serves every compression.
            if (predictor != Predictor.NONE)
            {
                tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
            }

            read = layout.IsTiled
                ? tiff.ReadEncodedTile(index, buffer, 0, length)
                : tiff.ReadEncodedStrip(index, buffer, 0, length);
        });
        if (fault is not null || read != length)
        {
            throw TiffFaults.Damaged();
        }

        if (tiff.IsByteSwapped())
        {
            ByteOrder.Reverse(buffer.AsSpan(0, length), layout.Type.Bits);
        }

        return new MemoryStream(buffer, 0, length);
    }

    private long CheckedLength(int index) =>
        lengths[index] > 0 && lengths[index] <= file.Length - offsets[index]
            ? lengths[index]
            : throw TiffFaults.Damaged();

    private int Reserve(long length)
    {
        if (length > buffer.Length)
        {
            buffer = length <= Array.MaxLength
                ? GC.AllocateUninitializedArray<byte>((int)length)
                : throw new IOException("one of its compressed strips holds over 2 GB; save it with tiles");
        }

        return (int)length;
    }
}
