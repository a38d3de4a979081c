using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>The ways other than RGB in which a TIFF stores colour.</summary>
internal static class TiffColours
{
    /// <summary>Null if the samples are not indices.</summary>
    public static Vec3b[]? ReadPalette(Tiff tiff, TiffLayout layout)
    {
        // ImageJ stores its look-up table as a palette, but the samples are still measurements.
        if (layout.Photometric != Photometric.PALETTE || layout.Type.White is null
            || TiffAxes.IsFromImageJ(tiff.Text(TiffTag.IMAGEDESCRIPTION))
            || tiff.GetField(TiffTag.COLORMAP) is not { Length: 3 } map)
        {
            return null;
        }

        ushort[][] rgb = [.. map.Select(channel => channel.ToUShortArray())];

        // Entries should be 16-bit, but some writers store 8.
        int shift = rgb.Any(channel => channel.Any(entry => entry > byte.MaxValue)) ? 8 : 0;
        byte Entry(int channel, int index) => (byte)(rgb[channel].ElementAtOrDefault(index) >> shift);
        return [.. Enumerable.Range(0, Math.Max(256, 1 << layout.Type.Bits)).Select(
            i => new Vec3b(Entry(2, i), Entry(1, i), Entry(0, i)))];
    }

    /// <summary>BGR from yellow, magenta, cyan and black, which it takes over.</summary>
    public static Mat FromInks(Mat inks, SampleType type)
    {
        double white = type.White!.Value;
        using (inks)
        {
            using Mat light = inks.Converted(inks.Depth(), -1, white);
            using Mat unshaded = light.CvtColor(ColorConversionCodes.BGRA2BGR);
            using Mat key = light.ExtractChannel(3);
            Mat bgr = key.CvtColor(ColorConversionCodes.GRAY2BGR);
            Cv2.Multiply(bgr, unshaded, bgr, 1 / white);
            return bgr;
        }
    }

    /// <summary>Has LibTiff convert YCbCr or Lab to 8-bit colour.</summary>
    public static Raster Render(Tiff tiff, TiffLayout layout)
    {
        if (!tiff.RGBAImageOK(out _) || layout.Compression == TiffCompressions.Zstandard)
        {
            throw new InvalidDataException(
                $"its colours, {layout.Type} {layout.Photometric}, cannot be read; save it as RGB");
        }

        // It would flip each tile, but never transpose. The caller turns the whole.
        tiff.SetField(TiffTag.ORIENTATION, Orientation.TOPLEFT);
        (int width, int height) = layout.Size;
        int[] rgba = GC.AllocateUninitializedArray<int>(width * height);
        bool isRead = false;
        string? fault =
            TiffFaults.Watch(
                () => isRead = tiff.ReadRGBAImageOriented(width, height, rgba, Orientation.TOPLEFT, stopOnError: true));
        if (fault is not null || !isRead)
        {
            throw TiffFaults.Damaged(fault);
        }

        using var rendered = Mat.FromPixelData(height, width, MatType.CV_8UC4, rgba);
        return new Raster(rendered.CvtColor(ColorConversionCodes.RGBA2BGR), SampleType.Byte);
    }
}
