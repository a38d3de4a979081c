using System.Globalization;
using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>Gives the current page's bands their meaning: grey, palette or colour, alpha, and no-data.</summary>
internal sealed class TiffPage(TiffSource source, int pagesOn = 0, bool ignoresPalette = false)
{
    private const TiffTag GdalNoData = (TiffTag)42113;

    private readonly Tiff tiff = source.Tiff;
    private readonly TiffLayout layout = new(source.Tiff);

    /// <summary>Says which bands were read, if some were not.</summary>
    public string? Note { get; private set; }

    /// <summary>
    /// The page as stored, not yet turned upright. With a <paramref name="band"/>, from 1, that band alone.
    /// </summary>
    public Raster Read(int? band)
    {
        TiffCompressions.Check(layout.Compression);
        Photometric photometric = layout.Photometric;
        if (layout.Compression == Compression.JPEG && layout.Type.Bits != 8)
        {
            throw TiffCompressions.Unsupported($"{layout.Type.Bits}-bit JPEG");
        }

        if (photometric == Photometric.YCBCR && layout.Compression == Compression.JPEG && !layout.HasPlanes)
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            photometric = Photometric.RGB;
        }

        if (TiffChroma.CellOf(tiff, layout) is { } cell)
        {
            return Bands.Pick(TiffChroma.Read(source, layout, cell), band);
        }

        bool isForeign =
            photometric is Photometric.YCBCR or Photometric.CIELAB or Photometric.ICCLAB or Photometric.ITULAB;
        if ((isForeign && layout.BandCount >= 3) || layout.Compression == Compression.OJPEG)
        {
            return Bands.Pick(TiffColours.Render(tiff, layout), band);
        }

        Bands.Check(band ?? 1, layout.BandCount);
        int[] shown = (band, photometric, layout.BandCount) switch
        {
            ({ } number, _, _) => [number - 1],
            (_, Photometric.RGB, >= 3) => [2, 1, 0],
            (_, Photometric.SEPARATED, >= 4) when layout.Type.White is not null => [2, 1, 0, 3],
            _ => [0],
        };
        return Read(shown, alphaBand: band is null ? FindAlpha(shown.Length) : null, saysWhich: band is null);
    }

    private Raster Read(int[] shown, int? alphaBand, bool saysWhich)
    {
        if (saysWhich && layout.BandCount > shown.Length + (alphaBand is null ? 0 : 1))
        {
            string which = shown.Length == 1 ? "band 1 was read" : $"bands 1 to {shown.Length} were read as colour";
            Note = $"It has {layout.BandCount} bands, and {which}. To choose one, use label --band N.";
        }

        var blocks = new TiffBlocks(source, layout, pagesOn);
        Mat samples = blocks.Read(shown);
        try
        {
            Mat? alpha = alphaBand is { } index ? ReadAlpha(blocks, index, samples) : null;
            return new Raster(samples, layout.Type)
            {
                NoData = FindNoData(samples, blocks.Absent),
                Samples = shown.Length == 4 ? TiffColours.FromInks(samples, layout.Type) : samples,
                Alpha = alpha,
                Palette = shown is [0] && !ignoresPalette
                    ? TiffColours.ReadPalette(source.Directory, samples, layout.Type)
                    : null,
                IsLossy = layout.Compression == Compression.JPEG,
                WhiteIsZero = layout.Photometric == Photometric.MINISWHITE,
            };
        }
        catch
        {
            samples.Dispose();
            throw;
        }
    }

    /// <summary>Writers call any fourth band alpha unless told, be it near infrared or another stain.</summary>
    private Mat? ReadAlpha(TiffBlocks blocks, int band, Mat samples)
    {
        using Mat stored = blocks.Read(band);
        Mat alpha = layout.Type.ToNumbers(stored);
        using Mat opaque = alpha.Where(CmpTypes.EQ, Cv2.Norm(alpha, NormTypes.INF));
        double full = Cv2.CountNonZero(opaque), seen = Cv2.CountNonZero(alpha);

        // True alpha is clear or opaque but for its edges. Or else the whole drawing is in it, on one colour.
        if ((seen - full <= alpha.Total() / 2 && full >= seen / 20) || IsOneColour(samples))
        {
            return alpha;
        }

        Note =
            $"Band {band + 1} passes for alpha but varies like a picture, so it hides nothing. To label that band, "
                + "or any other alone, use label --band N.";
        alpha.Dispose();
        return null;
    }

    private bool IsOneColour(Mat samples)
    {
        using Mat numbers = layout.Type.ToNumbers(samples);
        Cv2.MeanStdDev(numbers, out _, out Scalar spread);
        return spread == Scalar.All(0);
    }

    private int? FindAlpha(int colourBands)
    {
        if (tiff.GetField(TiffTag.EXTRASAMPLES) is not [var count, var kinds] || count.ToInt() == 0)
        {
            // OpenCV, among others, writes RGBA without saying so.
            return (colourBands, layout.BandCount) is (3, 4) ? 3 : null;
        }

        int extra = Array.FindIndex(
            kinds.ToIntArray(), kind => (ExtraSample)kind is ExtraSample.ASSOCALPHA or ExtraSample.UNASSALPHA);
        int band = layout.BandCount - count.ToInt() + extra;
        return extra >= 0 && band >= colourBands ? band : null;
    }

    private Mat? FindNoData(Mat samples, List<Rect> absent)
    {
        string? text = tiff.Text(GdalNoData)?.Replace("inf", "infinity", StringComparison.OrdinalIgnoreCase);
        if (!double.TryParse(text, CultureInfo.InvariantCulture, out double value))
        {
            return null;
        }

        using Mat numbers = layout.Type.ToNumbers(samples), flat = numbers.Reshape(1);
        using Mat equal = flat.Where(CmpTypes.EQ, AsStored(value));
        using Mat byPixel = equal.Reshape(numbers.Channels());
        Mat mask = byPixel.InRange(Scalar.All(byte.MaxValue), Scalar.All(byte.MaxValue));
        absent.ForEach(area => mask.Rectangle(area, Scalar.White, Cv2.FILLED));
        return mask;
    }

    /// <summary>The tag is text, and writers often print the greatest float with too few digits.</summary>
    private double AsStored(double value) => layout.Type switch
    {
        (NumberKind.Float, 16) => (double)(Half)value,
        (NumberKind.Float, 32) when Math.Abs((Math.Abs(value) / float.MaxValue) - 1) < 1e-5 =>
            Math.CopySign(float.MaxValue, value),
        (NumberKind.Float, 32) => (float)value,
        _ => value,
    };
}
