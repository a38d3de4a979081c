using System.Xml;
using BitMiracle.LibTiff.Classic;
using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>A TIFF's slices and placement, by the conventions of whichever program wrote it.</summary>
internal sealed class TiffFile : ISliceSource
{
    // MetaMorph's table has an entry for each plane, which starts with the distance to the next.
    private const TiffTag MetaMorphPlanes = (TiffTag)33629, ZeissInfo = (TiffTag)34412;

    private readonly TiffPages pages;
    private readonly SliceChoice choice;
    private readonly ImageJDescription? imageJ;
    private readonly OmeDescription? ome;
    private readonly List<string> notes = [];
    private (string Path, Stream Stream, TiffPages Pages)? sibling;

    public TiffFile(TiffHeader header, string path, ReadOptions options)
    {
        pages = new TiffPages(header);
        string? description = pages.First.Text(TiffTag.IMAGEDESCRIPTION);
        imageJ = ImageJDescription.Parse(description);
        try
        {
            ome = OmeDescription.Parse(description, path);
        }
        catch (XmlException)
        {
            notes.Add("Its OME-XML is damaged, so any channels or time points among its pages were taken for slices.");
        }

        Hyperstack stack = Describe(description);
        if (stack.MayShareDirectory)
        {
            pages.Extend(stack.PlaneCount);
        }

        if (!pages.IsWhole)
        {
            notes.Add(options.AsVolume
                ? throw TiffFaults.Damaged($"it breaks off after page {pages.Count}")
                : $"It is truncated or damaged after page {pages.Count}.");
            stack = Hyperstack.Undescribed;
        }

        pages.HoldsMeasurements = imageJ is { HasIndexedColour: false } || ome is not null
            || (pages.First.Find(ZeissInfo) ?? pages.First.Find(MetaMorphPlanes)) is not null;
        choice = new SliceChoice(stack, pages.Count, pages.LayoutOfFirst().BandCount, options);
        OtherFiles = [.. stack.Planes?.Values.Select(plane => plane.OtherFile).OfType<string>().Distinct() ?? []];
        Placement = Place();
        notes.AddRange(Doubts(options).OfType<string>());
    }

    public int SliceCount => choice.Slices.Count;

    public IEnumerable<string> Notes => [.. choice.Notes, .. notes, .. pages.Notes];

    public Placement Placement { get; }

    public IReadOnlyList<string> OtherFiles { get; }

    public Raster ReadSlice(int index)
    {
        Plane plane = choice.Slices[index];
        Raster raster = plane.OtherFile is { } other ? ReadSibling(other, plane) : pages.Read(plane.Page, plane.Band);
        if (Placement.Map is not null && raster.Alpha is { } alpha)
        {
            // A map's alpha marks where it has no data. Taken for black, that collar would set Otsu's level.
            using (alpha)
            {
                Mat? noData = MissingPixels.Join(raster.NoData, MissingPixels.FindTransparent(alpha));
                raster = raster with { Alpha = null, NoData = noData };
            }
        }

        if (imageJ is { IsSigned: true } && raster.Type == new SampleType(NumberKind.Unsigned, 16))
        {
            raster.Samples.ConvertTo(raster.Samples, MatType.CV_16S, 1, short.MinValue);
            raster = raster with { Type = new SampleType(NumberKind.Signed, 16) };
        }

        return raster with { HasInvertingTable = imageJ is not null && raster.WhiteIsZero };
    }

    public void Dispose()
    {
        CloseSibling();
        pages.Dispose();
    }

    private Hyperstack Describe(string? description)
    {
        int bandCount = pages.LayoutOfFirst().BandCount;
        if (pages is { Count: 1 } && pages.First.Find(MetaMorphPlanes) is { Count: > 1 and <= int.MaxValue } table)
        {
            return new Hyperstack([new Axis(AxisKind.Slices, (int)table.Count)]) { MayShareDirectory = true };
        }

        Hyperstack stack = imageJ?.Stack ?? ome?.Describe(pages.Count, bandCount)
            ?? TifffileDescription.Parse(description, bandCount) ?? Hyperstack.Undescribed;
        if (stack is { Axes: [], Planes: null })
        {
            pages.SkipPreview();
        }

        return stack;
    }

    private IEnumerable<string?> Doubts(ReadOptions options)
    {
        yield return ome?.Note;
        if (imageJ is { HasDensityCalibration: true, IsSigned: false })
        {
            yield return "Its density calibration is not applied: levels, values and intensities are the stored "
                + "numbers. To use it, convert the picture to 32-bit in ImageJ.";
        }

        bool hasNoDistance = pages.First.Number(MetaMorphPlanes) == 0;
        if (SliceCount > 1 && options.Depth is null && (hasNoDistance || pages.First.Find(ZeissInfo) is not null))
        {
            yield return "Its planes were read as slices, and may be time points. If they are slices, "
                + "add --stack slices; if not, export it as OME-TIFF.";
        }
    }

    private Placement Place()
    {
        TiffDirectory page = pages.First;
        Orientation orientation = TiffOrientation.Of(page);
        Dictionary<int, double[]> numbers = GeoTags.NumberTags.Select(tag => (tag, Values: page.Numbers((TiffTag)tag)))
            .Where(field => field.Values.Length > 0).ToDictionary();
        GeoTags? map = numbers.Count > 0 ? new GeoTags(numbers, page.Text((TiffTag)GeoTags.NamesTag)) : null;
        Calibration? scale = imageJ?.Calibrate(page.Number(TiffTag.XRESOLUTION), page.Number(TiffTag.YRESOLUTION))
            ?? ome?.Scale ?? map?.Scale;
        if (scale is not null && TiffOrientation.IsSideways(orientation))
        {
            scale = scale with { Width = scale.Height, Height = scale.Width };
        }

        return new Placement(scale, orientation == Orientation.TOPLEFT ? map : null);
    }

    private Raster ReadSibling(string path, Plane plane)
    {
        try
        {
            if (sibling?.Path != path)
            {
                CloseSibling();
                Stream stream = InputFile.Open(path);
                try
                {
                    TiffHeader header = TiffHeader.Of(stream) ?? throw new InvalidDataException("it is no TIFF");
                    sibling = (path, stream, new TiffPages(header) { HoldsMeasurements = true });
                }
                catch
                {
                    stream.Dispose();
                    throw;
                }
            }

            return sibling!.Value.Pages.Read(plane.Page, plane.Band);
        }
        catch (InvalidDataException exception)
        {
            throw InputFile.Unreadable(path, exception.Message);
        }
    }

    private void CloseSibling()
    {
        sibling?.Pages.Dispose();
        sibling?.Stream.Dispose();
        sibling = null;
    }
}
