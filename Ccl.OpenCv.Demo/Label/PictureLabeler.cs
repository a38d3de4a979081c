using Ccl.Files.Tables;
using Ccl.Files.Writing;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Measuring;
using Ccl.OpenCv.Demo.Segmenting;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>Labels pictures.</summary>
internal sealed class PictureLabeler(LabelSettings settings, LabelTable table) : IInputLabeler
{
    private readonly ComponentLabeler labeler = new(settings.Backend);
    private readonly LabelResult result = new();
    private readonly LabelOptions options = new()
    {
        Foreground = CleanUp.RuleOf(settings),
        MultiValued = settings.JoinsValues,
        Connectivity = (PixelConnectivity)settings.Connectivity,
        FillHoles = settings.FillHoles,
        SplitTouching = settings.SplitDepth,
        JoinWithin = settings.JoinGap,
        MinArea = settings.MinArea,
        MaxArea = settings.MaxArea ?? int.MaxValue,
        ExcludeBorder = settings.ExcludeBorder,
        KeepLargest = settings.KeepLargest,
        MeasureShape = settings.Measures.HasFlag(Measures.Shape),
        MeasureOutline = settings.Measures.HasFlag(Measures.Outline),
        Outputs = settings.Needed,
    };

    public void Label(string path, LabelInput input, OutputNames outputs)
    {
        labeler.Label(input.Segmentation.Image, options, reuse: result);
        Terminal.Say(settings.Summarise(path, input, result.Components.Count));
        Terminal.SayDevice(result.Device, result.FallbackReason);

        List<Column<Component>> columns = ChooseColumns(input);
        outputs.Write(
            annotated: target =>
            {
                using Mat annotated = LabelAnnotation.Draw(input.Picture, result);
                ImageFile.Write(target, annotated);
            },
            labels: target => LabelImageFile.WriteLabels(target, result.Labels, result.Count - 1, 1, input.Placement),
            mask: target => LabelImageFile.WriteMask(target, result.Labels, 1, input.Placement),
            geoJson: target => GeoJsonFile.Write(target, result.Components, columns, RingsOf, input.Placement.Map));
        table.Add(settings.NameInTable(path), columns, result.Components);
    }

    public void Dispose()
    {
        labeler.Dispose();
        result.Dispose();
    }

    private IEnumerable<Point[][]> RingsOf(Component part) =>
        result.PolygonsOf(part.Label).Select(Point[][] (polygon) => [polygon.Shell, .. polygon.Holes]);

    private List<Column<Component>> ChooseColumns(LabelInput input)
    {
        ValueMap? values = input.Segmentation.Values;
        List<Column<Component>> columns = [.. Columns.Basic];
        columns.AddRange(values is null ? [] : [new("value", part => values.NameOf(part.Value))]);
        columns.AddRange(settings.Measures.HasFlag(Measures.Shape) ? Columns.Shape : []);
        columns.AddRange(settings.Measures.HasFlag(Measures.Outline) ? Columns.Outline : []);
        if (settings.Measures.HasFlag(Measures.Intensity))
        {
            Intensity[] intensities = Intensity.Measure(input.Picture, result.Labels, result.Count);
            columns.AddRange(Columns.Intensity((Component part) => intensities[part.Label]));
        }

        if (input.Scale is { } scale)
        {
            columns.AddRange(PhysicalColumns.Basic(scale));
            columns.AddRange(settings.Measures.HasFlag(Measures.Shape) ? PhysicalColumns.Shape(scale) : []);
            if (settings.Measures.HasFlag(Measures.Outline))
            {
                bool isJoined = settings.JoinGap is not null;
                PhysicalOutline[] outlines =
                    [.. result.Components.Select(part => PhysicalOutline.Of(part, result, scale, isJoined))];
                columns.AddRange(PhysicalColumns.Outline(scale, part => outlines[part.Label - 1]));
            }
        }

        return columns;
    }
}
