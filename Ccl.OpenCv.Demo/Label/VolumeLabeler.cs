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
        Foreground = CleanUp.RuleOf(settings),
        FillHoles = settings.FillHoles,
        MultiValued = settings.JoinsValues,
        Connectivity = (VoxelConnectivity)settings.Connectivity,
        MinVolume = settings.MinArea,
        MaxVolume = settings.MaxArea ?? long.MaxValue,
        ExcludeBorder = settings.ExcludeBorder,
        KeepLargest = settings.KeepLargest,
        Outputs = settings.Needed,
    };

    public void Label(string path, LabelInput input, OutputNames outputs)
    {
        (int width, int rows) = input.Segmentation.Image.Size();
        int depth = input.Depth;
        using Mat volume = input.Segmentation.Image.Reshape(1, depth, rows / depth, width);
        labeler.Label3D(volume, options, reuse: result);
        Terminal.Say(settings.Summarise(path, input, result.Components.Count));
        Terminal.SayDevice(result.Device, result.FallbackReason);

        using Mat labels = options.Outputs.HasFlag(LabelOutputs.Labels) ? result.Labels.Reshape(1, rows, width) : new();
        outputs.Write(
            labels: target => LabelImageFile.WriteLabels(target, labels, result.Count - 1, depth, input.Placement),
            mask: target => LabelImageFile.WriteMask(target, labels, depth, input.Placement));
        table.Add(settings.NameInTable(path), ChooseColumns(input, labels), result.Components);
    }

    public void Dispose()
    {
        labeler.Dispose();
        result.Dispose();
    }

    private List<Column<VolumeComponent>> ChooseColumns(LabelInput input, Mat labels)
    {
        ValueMap? values = input.Segmentation.Values;
        List<Column<VolumeComponent>> columns = [.. Columns.OfVolume];
        columns.AddRange(values is null ? [] : [new("value", part => values.NameOf(part.Value))]);
        if (settings.Measures.HasFlag(Measures.Intensity))
        {
            Intensity[] intensities = Intensity.Measure(input.Picture, labels, result.Count);
            columns.AddRange(Columns.Intensity((VolumeComponent part) => intensities[part.Label]));
        }

        columns.AddRange(input.Scale is { } scale ? PhysicalColumns.OfVolume(scale) : []);
        return columns;
    }
}
