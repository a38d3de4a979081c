using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// A TIFF's pictures. Thumbnails and overviews are not among them, and a transparency mask belongs to the page before
/// it.
/// </summary>
internal sealed class TiffPages : IDisposable
{
    private readonly TiffHeader header;
    private readonly TiffSource source;
    private readonly List<Page> pages = [];

    public TiffPages(TiffHeader header)
    {
        this.header = header;
        List<TiffDirectory> chain = ListDirectories();
        chain.ForEach(Add);
        if (pages.Count == 0)
        {
            pages.Add(new Page(chain.MaxBy(directory => directory.Width) ?? throw TiffFaults.Damaged()));
            if (IsWhole)
            {
                Notes.Add("It holds only a thumbnail or a preview, which was read. Export the picture itself.");
            }
        }

        source = new TiffSource(header, chain[0]);
    }

    public int Count => pages.Count;

    /// <summary>False if the list of pages breaks off.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>Whether a palette is only a look-up table for display, and the samples are measurements.</summary>
    public bool HoldsMeasurements { get; set; }

    public List<string> Notes { get; } = [];

    public TiffDirectory First => pages[0].Directory;

    public TiffLayout LayoutOfFirst()
    {
        source.Turn(First);
        return new TiffLayout(source.Tiff);
    }

    /// <summary>Leaves out a small first page that nothing marks as the preview that it is.</summary>
    public void SkipPreview()
    {
        if (pages is [{ Directory: var first }, { Directory: var next }, ..] && 2 * first.Width <= next.Width
            && 2 * first.Height <= next.Height)
        {
            pages.RemoveAt(0);
            Notes.Add($"Its first page, of {first.Width}x{first.Height}, was taken for a preview and skipped.");
        }
    }

    /// <summary>
    /// Adds the pages that have no directory, as in a large ImageJ stack or MetaMorph's, if the file holds them.
    /// </summary>
    public void Extend(double count)
    {
        TiffLayout layout = LayoutOfFirst();
        double start = First.Number(TiffTag.STRIPOFFSETS) ?? header.Length;
        if (Count == 1 && count > 1 && layout is { IsTiled: false, Compression: Compression.NONE }
            && start + (count * layout.BytesPerPage) <= header.Length && count <= int.MaxValue)
        {
            pages.AddRange(Enumerable.Range(1, (int)count - 1).Select(index => pages[0] with { PagesOn = index }));
        }
    }

    /// <summary>A page, turned upright. With a <paramref name="band"/>, from 1, that band alone.</summary>
    public Raster Read(int index, int? band)
    {
        Page page = index < Count ? pages[index] : throw TiffFaults.Damaged($"it has no page {index + 1}");
        source.Turn(page.Directory);
        if (index == 0 && TiffCompressions.NeedsOpenCv(new TiffLayout(source.Tiff).Compression)
            && header.Holds(0, header.Length))
        {
            return Bands.Pick(OpenCvDecoder.Read(header.Read(0, header.Length, bits: 8)), band);
        }

        var reader = new TiffPage(source, page.PagesOn, HoldsMeasurements);
        Raster raster = reader.Read(band);
        if (reader.Note is { } note && !Notes.Contains(note))
        {
            Notes.Add(note);
        }

        if (page.Mask is { } mask)
        {
            raster = raster with { NoData = MissingPixels.Join(raster.NoData, ReadMask(mask, raster.Samples.Size())) };
        }

        foreach (Mat part in new[] { raster.Samples, raster.Alpha, raster.NoData }.OfType<Mat>())
        {
            TiffOrientation.TurnUpright(part, TiffOrientation.Of(page.Directory));
        }

        return raster;
    }

    public void Dispose() => source.Dispose();

    private List<TiffDirectory> ListDirectories()
    {
        List<TiffDirectory> chain = [];
        HashSet<long> seen = [];
        try
        {
            for (long next = header.FirstOffset; next != 0; next = chain[^1].Next)
            {
                var directory = new TiffDirectory(header, next);
                chain.Add(seen.Add(next) && directory.Width > 0 ? directory : throw new EndOfStreamException());
            }
        }
        catch (EndOfStreamException)
        {
            IsWhole = false;
        }

        return chain;
    }

    private void Add(TiffDirectory directory)
    {
        if (directory.Role == 0)
        {
            pages.Add(new Page(directory));
        }
        else if (directory.Role == FileType.MASK && pages.Count > 0)
        {
            pages[^1] = pages[^1] with { Mask = directory };
        }
        else
        {
            // Cameras and scanners put a preview first, and the picture among its children.
            try
            {
                pages.AddRange(directory.Numbers(TiffTag.SUBIFD)
                    .Select(offset => new Page(new TiffDirectory(header, (long)offset)))
                    .Where(child => child.Directory.Role == 0));
            }
            catch (EndOfStreamException)
            {
                throw TiffFaults.Damaged();
            }
        }
    }

    private Mat? ReadMask(TiffDirectory directory, Size size)
    {
        source.Turn(directory);
        using Raster mask = new TiffPage(source).Read(band: 1);
        return mask.Samples.Size() == size ? mask.Samples.Where(CmpTypes.EQ, 0) : null;
    }

    private readonly record struct Page(TiffDirectory Directory, int PagesOn = 0, TiffDirectory? Mask = null);
}
