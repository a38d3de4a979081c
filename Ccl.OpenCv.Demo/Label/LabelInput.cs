using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Places;
using Ccl.Files.Reading;
using Ccl.Files.Reading.Stacks;
using Ccl.Files.Writing;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Measuring;
using Ccl.OpenCv.Demo.Segmenting;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>One input, made ready for the library. Making one tells the user of any doubt.</summary>
internal sealed class LabelInput : IDisposable
{
    private readonly Scan scan;

    public LabelInput(string path, LabelSettings settings, OutputNames outputs)
    {
        scan = new Scan(path, new ReadOptions(settings.Band, settings.IsVolume, settings.Stack));
        try
        {
            if (scan.OtherFiles.Count > 0)
            {
                OutputFile.Check([.. outputs.All, settings.CsvFile], scan.OtherFiles);
            }

            Calibration? own = scan.Placement.Scale;
            Placement = scan.Placement with { Scale = settings.PixelSize?.WithDepthOf(own) ?? own };
            Scale = settings.Measures.HasFlag(Measures.Physical) ? RequireScale(path, settings.IsVolume) : null;
            Terminal.Note(path, scan.Notes.Concat(Doubts(settings, outputs).OfType<string>()));
            Segmentation = settings.JoinsValues
                ? Segmentation.ByValue(path, Picture, settings.Background)
                : Segmentation.ByThreshold(path, Picture, settings.Threshold, Depth);
        }
        catch
        {
            scan.Dispose();
            throw;
        }
    }

    /// <summary>A volume's slices are one below another.</summary>
    public Picture Picture => scan.Picture;

    public int Depth => scan.Depth;

    public Segmentation Segmentation { get; }

    /// <summary>What the file says, unless the user has said otherwise.</summary>
    public Placement Placement { get; }

    /// <summary>Null unless real units were asked for.</summary>
    public Calibration? Scale { get; }

    public void Dispose()
    {
        Segmentation.Dispose();
        scan.Dispose();
    }

    private Calibration RequireScale(string path, bool isVolume) => Placement switch
    {
        { Scale: { } scale } when !isVolume || scale.Depth is not null => scale,
        { Scale: not null } => throw Unmeasurable(
            path, "the distance between its slices is not known. Give all three sides, as in --pixel-size 0.5x0.5x2um"),
        { Map.IsInDegrees: true } => throw Unmeasurable(
            path, "its pixels are in degrees, which are no length. Reproject it, or give --pixel-size"),
        _ => throw Unmeasurable(path, "it has no calibration. Give one, as in --pixel-size 0.5um"),
    };

    private static FileException Unmeasurable(string path, string cause) =>
        new($"Cannot measure '{path}' in real units: {cause}.");

    private IEnumerable<string?> Doubts(LabelSettings settings, OutputNames outputs)
    {
        yield return Scale?.Caveat;
        yield return outputs.GeoJson is null ? null : GeoJsonFile.Doubt(Placement.Map);
        if (settings.IsVolume && Scale is { IsDepthAssumed: true })
        {
            yield return $"It gives no distance between slices, which ImageJ takes for 1 {Scale.Unit}. "
                + "If that is wrong, give --pixel-size.";
        }

        if (Placement.Scale is not null && new[] { outputs.Labels, outputs.Mask }.OfType<string>()
            .FirstOrDefault(name => !LabelImageFile.IsTiff(name)) is { } plain)
        {
            yield return $"Its calibration cannot be kept in {plain}. To keep it, save a .tif.";
        }
    }
}
