using Ccl.Files.Pictures;
using Ccl.Files.Reading;
using Ccl.Files.Tables;
using Ccl.Files.Writing;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Measuring;
using Ccl.OpenCv.Demo.Segmenting;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>Labels volumes. One level is chosen for all of a volume's slices.</summary>
internal sealed class VolumeLabeler(LabelSettings settings, LabelTable table) : IInputLabeler
{
    private readonly ComponentLabeler labeler = new(settings.Backend);
    private readonly VolumeResult result = new();
    private readonly VolumeOptions options = new()
    {
        MultiValued = settings.JoinsValues,
        Connectivity = (VoxelConnectivity)settings.Connectivity,
        MinVolume = settings.MinArea,
        MaxVolume = settings.MaxArea ?? long.MaxValue,
        ExcludeBorder = settings.ExcludeBorder,
        KeepLargest = settings.KeepLargest,
        Outputs = settings.Needed,
    };

    public void Label(string input, OutputNames outputs)
    {
        List<string> notes = [];
        (Raster slices, int depth, var place) = VolumeFile.Read(input, settings.Band, notes);
        Terminal.Note(input, notes);
        using var picture = new Picture(slices);
        using Segmentation segmentation = settings.Segment(input, picture);
        (int width, int rows) = segmentation.Image.Size();
        using Mat volume = segmentation.Image.Reshape(1, depth, rows / depth, width);
        labeler.Label3D(volume, options, reuse: result);

        Terminal.Say(
            settings.Summarise(input, result.Components.Count, $"{width}x{rows / depth}x{depth}", segmentation.Method));
        Terminal.SayDevice(result.Device, result.FallbackReason);

        using Mat labels = options.Outputs.HasFlag(LabelOutputs.Labels)
            ? result.Labels.Reshape(1, rows, width)
            : new Mat();
        outputs.Write(
            annotated: null,
            labels: target => LabelImageFile.WriteLabels(target, labels, result.Count - 1, depth, place),
            mask: target => LabelImageFile.WriteMask(target, labels, depth, place));
        table.Add(settings.NameInTable(input), ChooseColumns(picture, segmentation.Values, labels), result.Components);
    }

    public void Dispose()
    {
        labeler.Dispose();
        result.Dispose();
    }

    private List<Column<VolumeComponent>> ChooseColumns(Picture picture, ValueMap? values, Mat labels)
    {
        List<Column<VolumeComponent>> columns = [.. Columns.OfVolume];
        columns.AddRange(values is null ? [] : [new("value", part => values.NameOf(part.Value))]);
        if (settings.Measures.HasFlag(Measures.Intensity))
        {
            Intensity[] intensities = Intensity.Measure(picture, labels, result.Count);
            columns.AddRange(Columns.Intensity((VolumeComponent part) => intensities[part.Label]));
        }

        return columns;
    }
}
