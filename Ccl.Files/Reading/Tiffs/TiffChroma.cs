using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// YCbCr in which a cell of pixels shares its colour. LibTiff misreads that where a cell overhangs the picture.
/// </summary>
internal static class TiffChroma
{
    /// <summary>The size of a cell, or null if the page is of another kind.</summary>
    public static Size? CellOf(Tiff tiff, TiffLayout layout)
    {
        if (layout is not { Photometric: Photometric.YCBCR, BandCount: 3, HasPlanes: false, Type.Bits: 8 }
            || layout.Compression is Compression.JPEG or Compression.OJPEG)
        {
            return null;
        }

        FieldValue[] sides = tiff.GetFieldDefaulted(TiffTag.YCBCRSUBSAMPLING);
        var cell = new Size(sides[0].ToInt(), sides[1].ToInt());
        if (cell is not { Width: 1 or 2 or 4, Height: 1 or 2 or 4 })
        {
            throw TiffFaults.Damaged("its colour subsampling is impossible");
        }

        return cell == new Size(1, 1) ? null : cell;
    }

    public static Raster Read(TiffSource source, TiffLayout layout, Size cell)
    {
        using var samples = new Mat(layout.Size, MatType.CV_8UC3, new Scalar(0, 128, 128));
        int cellBytes = (cell.Width * cell.Height) + 2;
        byte[] cells = new byte[(layout.Block.Width + cell.Width - 1) / cell.Width * cellBytes];
        long SizeOfRows(int rows) => (long)cells.Length * ((rows + cell.Height - 1) / cell.Height);
        new TiffBlocks(source, layout).ReadEach(SizeOfRows, (block, area) =>
        {
            for (int y = 0; y < area.Height; y++)
            {
                if (y % cell.Height == 0)
                {
                    block.ReadExactly(cells);
                }

                // A cell holds its pixels' brightnesses row by row, then Cb and Cr.
                Span<byte> row = samples.RowOf<byte>(area.Top + y)[(3 * area.Left)..];
                for (int x = 0; x < area.Width; x++)
                {
                    Span<byte> own = cells.AsSpan(x / cell.Width * cellBytes, cellBytes);
                    row[3 * x] = own[(y % cell.Height * cell.Width) + (x % cell.Width)];
                    own[^2..].CopyTo(row[((3 * x) + 1)..]);
                }
            }
        });

        using Mat toBgr = Conversion(source.Tiff);
        return new Raster(samples.Transform(toBgr), SampleType.Byte);
    }

    /// <summary>The affine map from Y, Cb and Cr to blue, green and red that the page's tags give.</summary>
    private static Mat Conversion(Tiff tiff)
    {
        float[] luma = tiff.GetField(TiffTag.YCBCRCOEFFICIENTS)?[0].ToFloatArray() is { Length: 3 } weights
            ? weights
            : [0.299f, 0.587f, 0.114f];
        float[] ends = tiff.GetField(TiffTag.REFERENCEBLACKWHITE)?[0].ToFloatArray() is { Length: 6 } given
            ? given
            : [0, 255, 128, 255, 128, 255];
        double[] gains = [255 / (ends[1] - ends[0]), 127 / (ends[3] - ends[2]), 127 / (ends[5] - ends[4])];
        double blue = 2 - (2 * luma[2]), red = 2 - (2 * luma[0]);
        double[][] mixes = [[1, blue, 0], [1, -luma[2] * blue / luma[1], -luma[0] * red / luma[1]], [1, 0, red]];
        double[] matrix = [.. mixes.Select(mix => mix.Zip(gains, (share, gain) => share * gain).ToArray())
            .SelectMany(row => row.Append(-row.Select((factor, i) => factor * ends[2 * i]).Sum()))];
        return matrix.All(double.IsFinite)
            ? Mat.FromPixelData(3, 4, MatType.CV_64FC1, matrix)
            : throw TiffFaults.Damaged("its colour tags are impossible");
    }
}
