using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// A TIFF's slices. Thumbnails and overviews are not among them, and a transparency mask belongs to the page before it.
/// </summary>
internal sealed class TiffFile : IDisposable
{
    private readonly TiffSource source;
    private readonly Tiff tiff;
    private readonly List<Page> pages = [];
    private readonly TiffStack stack;
    private readonly int? band;

    public TiffFile(Stream file, int? band, bool asVolume)
    {
        source = TiffSource.Open(file);
        tiff = source.Tiff;
        bool isWhole = ListPages();
        source.Turn(pages[0].Offset);
        var layout = new TiffLayout(tiff);
        TiffAxes.Axis[] axes = TiffAxes.Read(tiff.Text(TiffTag.IMAGEDESCRIPTION), layout.BandCount);
        double described = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (pages.Count == 1 && !layout.IsTiled && layout.Compression == Compression.NONE
            && described * layout.BytesPerBlockRow * layout.Size.Height < file.Length)
        {
            // ImageJ writes a large stack as one page, with the data of the others after it.
            pages.AddRange(Enumerable.Range(1, (int)described - 1).Select(index => pages[0] with { PagesOn = index }));
        }

        if (!isWhole && asVolume)
        {
            throw TiffFaults.Damaged($"it breaks off after page {pages.Count}");
        }

        stack = new TiffStack(axes, pages.Count, band, asVolume);
        this.band = stack.HoldsBands ? null : band;
        Notes = [.. stack.Notes];
        if (!isWhole)
        {
            Notes.Add($"It is truncated or damaged after page {pages.Count}.");
        }
        else if (asVolume && described > pages.Count)
        {
            Notes.Add(
                $"It says that it has {described} pages, but holds {pages.Count}. All of them were read as slices.");
        }

        Place = OrientationOfPage == Orientation.TOPLEFT ? GeoTags.Read(tiff) : null;
    }

    public int SliceCount => stack.SliceCount;

    public List<string> Notes { get; }

    public GeoTags? Place { get; }

    private Orientation OrientationOfPage => (Orientation)tiff.Number(TiffTag.ORIENTATION, (int)Orientation.TOPLEFT);

    public Raster ReadSlice(int index)
    {
        Page page = pages[stack.PageOf(index)];
        source.Turn(page.Offset);
        Stream file = source.Bytes;
        if (stack.PageOf(index) == 0 && TiffCompressions.NeedsOpenCv(new TiffLayout(tiff).Compression)
            && file.Length <= Array.MaxLength)
        {
            byte[] bytes = new byte[file.Length];
            file.Position = 0;
            file.ReadExactly(bytes);
            return Bands.Pick(OpenCvDecoder.Read(bytes), band);
        }

        Orientation orientation = OrientationOfPage;
        var reader = new TiffPage(source, page.PagesOn);
        Raster raster = reader.Read(band);
        if (reader.Note is { } note && !Notes.Contains(note))
        {
            Notes.Add(note);
        }

        if (page.MaskOffset is { } offset)
        {
            raster =
                raster with { NoData = MissingPixels.Join(raster.NoData, ReadMask(offset, raster.Samples.Size())) };
        }

        if (Place is not null && raster.Alpha is { } alpha)
        {
            // A map's alpha marks where it has no data. Taken for black, that collar would set Otsu's level.
            using (alpha)
            {
                Mat? noData = MissingPixels.Join(raster.NoData, MissingPixels.FindTransparent(alpha));
                raster = raster with { Alpha = null, NoData = noData };
            }
        }

        foreach (Mat part in new[] { raster.Samples, raster.Alpha, raster.NoData }.OfType<Mat>())
        {
            TurnUpright(part, orientation);
        }

        return raster;
    }

    public void Dispose() => tiff.Dispose();

    /// <summary>
    /// An orientation names the sides of the picture on which the first row, and then the first column, lie.
    /// </summary>
    private static void TurnUpright(Mat image, Orientation orientation)
    {
        if (orientation is Orientation.LEFTTOP or Orientation.RIGHTTOP or Orientation.RIGHTBOT or Orientation.LEFTBOT)
        {
            Cv2.Transpose(image, image);
        }

        FlipMode? flip = orientation switch
        {
            Orientation.TOPRIGHT or Orientation.RIGHTTOP => FlipMode.Y,
            Orientation.BOTRIGHT or Orientation.RIGHTBOT => FlipMode.XY,
            Orientation.BOTLEFT or Orientation.LEFTBOT => FlipMode.X,
            _ => null,
        };
        if (flip is { } mode)
        {
            Cv2.Flip(image, image, mode);
        }
    }

    /// <summary>False if the list breaks off.</summary>
    private bool ListPages()
    {
        long firstOffset = tiff.CurrentDirOffset();
        bool hasMore = true, isWhole = true;
        while (hasMore && isWhole)
        {
            var kind = (FileType)tiff.Number(TiffTag.SUBFILETYPE, 0) & ~FileType.PAGE;
            if (kind == 0)
            {
                pages.Add(new Page(tiff.CurrentDirOffset()));
            }
            else if (kind == FileType.MASK && pages.Count > 0)
            {
                pages[^1] = pages[^1] with { MaskOffset = tiff.CurrentDirOffset() };
            }

            hasMore = !tiff.LastDirectory();
            if (hasMore)
            {
                isWhole = false;
                _ = TiffFaults.Watch(() => isWhole = tiff.ReadDirectory());
            }
        }

        if (pages.Count == 0)
        {
            pages.Add(new Page(firstOffset));
        }

        return isWhole;
    }

    private Mat? ReadMask(long offset, Size size)
    {
        source.Turn(offset);
        using Raster mask = new TiffPage(source).Read(band: 1);
        return mask.Samples.Size() == size ? mask.Samples.Where(CmpTypes.EQ, 0) : null;
    }

    private readonly record struct Page(long Offset, int PagesOn = 0, long? MaskOffset = null);
}
