using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;
using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;
using Ccl.Files.Reading.Tiffs;

namespace Ccl.Files.Writing;

/// <summary>Writes grey pages in Deflate strips, the plainest form that Fiji, napari and QGIS all read.</summary>
internal static class TiffWriter
{
    private const int StripBytes = 1 << 18;

    // A classic TIFF ends at 4 GB, and noise may not shrink at all.
    private const long ClassicBytes = 4_000_000_000;

    /// <summary>Cuts <paramref name="image"/> into <paramref name="pages"/> of equal height.</summary>
    public static void Write(Stream stream, Mat image, int pages, Placement placement)
    {
        // LibTiff reads back what it wrote, so it works in memory unless the file may outgrow that.
        bool isBig = image.Total() * image.ElemSize() > ClassicBytes;
        using Stream whole = image.Total() * image.ElemSize() > Array.MaxLength / 2
            ? File.Create(Path.GetTempFileName(), 1 << 16, FileOptions.DeleteOnClose)
            : new MemoryStream();
        string? fault = TiffFaults.Watch(() =>
        {
            using Tiff tiff = Tiff.ClientOpen("", isBig ? "w8" : "w", whole, new KeptOpen());
            for (int page = 0, height = image.Rows / pages; page < pages; page++)
            {
                using Mat slice = image.RowRange(page * height, (page + 1) * height);
                WriteMap(tiff, placement.Map);
                WriteScale(tiff, placement, page == 0 ? pages : null);
                WritePage(tiff, slice);
            }
        });
        whole.Position = fault is null ? 0 : throw new IOException(fault);
        whole.CopyTo(stream);
    }

    /// <summary>
    /// In ImageJ's form, which napari and Bio-Formats read too. Only the first page describes the stack.
    /// </summary>
    private static void WriteScale(Tiff tiff, Placement placement, int? pages)
    {
        if (placement.Scale is not { } scale || scale == placement.Map?.Scale)
        {
            return;
        }

        tiff.SetField(TiffTag.RESOLUTIONUNIT, ResUnit.NONE);
        tiff.SetField(TiffTag.XRESOLUTION, 1 / scale.Width);
        tiff.SetField(TiffTag.YRESOLUTION, 1 / scale.Height);
        if (pages is { } count)
        {
            tiff.SetField(TiffTag.IMAGEDESCRIPTION, ImageJDescription.Compose(scale, count));
        }
    }

    private static void WriteMap(Tiff tiff, GeoTags? map)
    {
        foreach ((int tag, double[] values) in map?.Numbers ?? new Dictionary<int, double[]>())
        {
            bool isKeys = tag == GeoTags.KeysTag;
            object typed = isKeys ? Array.ConvertAll(values, value => (short)(int)value) : values;
            SetUnknownField(tiff, tag, isKeys ? TiffType.SHORT : TiffType.DOUBLE, [values.Length, typed]);
        }

        if (map?.Names is { } names)
        {
            SetUnknownField(tiff, GeoTags.NamesTag, TiffType.ASCII, [names]);
        }
    }

    private static void SetUnknownField(Tiff tiff, int number, TiffType type, object[] values)
    {
        const short Variable = TiffFieldInfo.Variable;
        var tag = (TiffTag)number;
        if (tiff.FindFieldInfo(tag, type) is null)
        {
            bool passesCount = type != TiffType.ASCII;
            var field = new TiffFieldInfo(tag, Variable, Variable, type, FieldBit.Custom, true, passesCount, $"{tag}");
            tiff.MergeFieldInfo([field], 1);
        }

        tiff.SetField(tag, values);
    }

    private static void WritePage(Tiff tiff, Mat page)
    {
        (int width, int height) = page.Size();
        int rowsPerStrip = Math.Clamp(StripBytes / (width * page.ElemSize()), 1, height);
        tiff.SetField(TiffTag.IMAGEWIDTH, width);
        tiff.SetField(TiffTag.IMAGELENGTH, height);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * page.ElemSize());
        tiff.SetField(TiffTag.SAMPLEFORMAT, page.Depth() == MatType.CV_32S ? SampleFormat.INT : SampleFormat.UINT);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.ROWSPERSTRIP, rowsPerStrip);

        using var strip = new MemoryStream();
        for (int top = 0; top < height; top += rowsPerStrip)
        {
            strip.SetLength(0);
            using (var deflate = new ZLibStream(strip, CompressionLevel.Optimal, leaveOpen: true))
            {
                for (int y = top; y < Math.Min(top + rowsPerStrip, height); y++)
                {
                    deflate.Write(page.RowOf<byte>(y));
                }
            }

            tiff.WriteRawStrip(top / rowsPerStrip, strip.GetBuffer(), (int)strip.Length);
        }

        tiff.WriteDirectory();
    }

    private sealed class KeptOpen : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }
}
