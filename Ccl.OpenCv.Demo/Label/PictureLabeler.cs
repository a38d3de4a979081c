using Ccl.Files.Pictures;
using Ccl.Files.Reading;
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
        Foreground = CleanUp(settings),
        MultiValued = settings.JoinsValues,
        Connectivity = (PixelConnectivity)settings.Connectivity,
        FillHoles = settings.FillHoles,
        MinArea = settings.MinArea,
        MaxArea = settings.MaxArea ?? int.MaxValue,
        ExcludeBorder = settings.ExcludeBorder,
        KeepLargest = settings.KeepLargest,
        MeasureShape = settings.Measures.HasFlag(Measures.Shape),
        MeasureOutline = settings.Measures.HasFlag(Measures.Outline),
        Outputs = settings.Needed,
    };

    public void Label(string input, OutputNames outputs)
    {
        using var file = new PictureFile(input, settings.Band);
        using Picture picture = file.ReadPicture();
        Terminal.Note(input, file.Notes);
        using Segmentation segmentation = settings.Segment(input, picture);
        Mat image = segmentation.Image;
        labeler.Label(image, options, reuse: result);

        Terminal.Say(
            settings.Summarise(input, result.Components.Count, $"{image.Width}x{image.Height}", segmentation.Method));
        Terminal.SayDevice(result.Device, result.FallbackReason);

        outputs.Write(
            annotated: target =>
            {
                using Mat annotated = LabelAnnotation.Draw(picture, result);
                ImageFile.Write(target, annotated);
            },
            labels: target => LabelImageFile.WriteLabels(target, result.Labels, result.Count - 1, depth: 1, file.Place),
            mask: target => LabelImageFile.WriteMask(target, result.Labels, depth: 1, file.Place));
        table.Add(settings.NameInTable(input), ChooseColumns(picture, segmentation.Values), result.Components);
    }

    public void Dispose()
    {
        labeler.Dispose();
        result.Dispose();
    }

    private static PixelRule? CleanUp(LabelSettings settings)
    {
        static Mat Disc(int radius) =>
            Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size((2 * radius) + 1, (2 * radius) + 1));
        using Mat opening = Disc(settings.OpenRadius), closing = Disc(settings.CloseRadius);
        return settings.OpenRadius + settings.CloseRadius == 0 ? null : PixelRule.NonZero.Open(opening).Close(closing);
    }

    private List<Column<Component>> ChooseColumns(Picture picture, ValueMap? values)
    {
        List<Column<Component>> columns = [.. Columns.Basic];
        columns.AddRange(values is null ? [] : [new("value", part => values.NameOf(part.Value))]);
        columns.AddRange(settings.Measures.HasFlag(Measures.Shape) ? Columns.Shape : []);
        columns.AddRange(settings.Measures.HasFlag(Measures.Outline) ? Columns.Outline : []);
        if (settings.Measures.HasFlag(Measures.Intensity))
        {
            Intensity[] intensities = Intensity.Measure(picture, result.Labels, result.Count);
            columns.AddRange(Columns.Intensity((Component part) => intensities[part.Label]));
        }

        return columns;
    }
}
