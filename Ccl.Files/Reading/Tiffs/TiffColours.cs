using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>The ways other than RGB in which a TIFF stores colour.</summary>
internal static class TiffColours
{
    /// <summary>Null if the <paramref name="samples"/> are not indices.</summary>
    public static Vec3b[]? ReadPalette(TiffDirectory page, Mat samples, SampleType type)
    {
        if (page.Number(TiffTag.PHOTOMETRIC) != (int)Photometric.PALETTE || type.White is not { } last)
        {
            return null;
        }

        // Zeiss gives 16-bit measurements a table of 256, for display. Others leave out the colours that are unused.
        double[] rgb = page.Numbers(TiffTag.COLORMAP);
        int count = Math.Min(rgb.Length / 3, last + 1);
        if (count <= last && (type.Bits > 8 || Cv2.Norm(samples, NormTypes.INF) >= count))
        {
            return null;
        }

        // Entries should be 16-bit, but some writers store 8.
        int shift = rgb.Max() > byte.MaxValue ? 8 : 0;
        byte Entry(int channel, int index) => (byte)(index < count ? (int)rgb[(channel * count) + index] >> shift : 0);
        Vec3b Colour(int index) => new(Entry(2, index), Entry(1, index), Entry(0, index));
        return [.. Enumerable.Range(0, Math.Max(256, last + 1)).Select(Colour)];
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
