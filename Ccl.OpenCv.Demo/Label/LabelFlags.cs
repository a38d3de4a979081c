using System.CommandLine;
using Ccl.Files.Disk;
using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;
using Ccl.Files.Tables;
using Ccl.Files.Writing;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Measuring;
using Ccl.OpenCv.Demo.Segmenting;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>The options of <c>label</c>, in the order in which they act, and which of them go together.</summary>
internal sealed class LabelFlags
{
    private const int LargestRadius = 1000, LargestBall = 50, LargestBlock = (2 * LargestRadius) + 1;

    private readonly Option<bool> volume =
        Parsers.Switch("--3d", "Label a multi-page TIFF, or a folder of slices, as one volume.");
    private readonly Option<AxisKind?> stack = Parsers.ChoiceOption<AxisKind?>(
        "--stack",
        "With --3d, what to stack as depth. By default, what the file calls slices.",
        ("slices", AxisKind.Slices), ("time", AxisKind.Time), ("channels", AxisKind.Channels));
    private readonly Option<int?> band = Parsers.NumberOption(
        "--band", "N", "Read only this band or channel, from 1. Red is 1.", 1, ushort.MaxValue);

    private readonly Option<double?> threshold = Parsers.NumberOption(
        "--threshold", "0-255",
        "Take pixels brighter than this. By default, Otsu's level, unless the picture is a mask.", 0.0, 255.0);

    private readonly Option<double?> level = Parsers.NumberOption(
        "--level", "VALUE", "The same, in the file's own units, such as 1200 or 0.5.", double.MinValue,
        double.MaxValue);

    private readonly Option<int?> local = Parsers.NumberOption(
        "--local", "BLOCK",
        "For uneven light: take pixels brighter than the mean of a block this wide round them. "
            + $"Alone, {LocalThreshold.UsualBlock}.",
        3, LargestBlock, alone: LocalThreshold.UsualBlock);

    private readonly Option<double?> offset = Parsers.NumberOption(
        "--offset", "VALUE", "With --local, by how much, in the file's own units. By default, 10 in 8 bits.",
        double.MinValue, double.MaxValue);

    private readonly Option<bool> invert = Parsers.Switch("--invert", "Take the dark pixels instead.");
    private readonly Option<bool> values = Parsers.Switch(
        "--values", "Join equal values, with no threshold: for a label image, class map or palette mask.");
    private readonly Option<string> background = Parsers.ValueOption(
        "--background", "With --values, the value to leave out: a number, #RRGGBB or none. By default, 0.");
    private readonly Option<int?> open = Parsers.NumberOption(
        "--open", "RADIUS", "Remove specks and thin bridges with a disc or ball of this radius.", 0, LargestRadius);
    private readonly Option<int?> close = Parsers.NumberOption(
        "--close", "RADIUS", "Then close gaps with a disc or ball of this radius.", 0, LargestRadius);
    private readonly Option<bool> fillHoles =
        Parsers.Switch("--fill-holes", "Fill background that does not reach the edge.");

    private readonly Option<int?> connectivity = Parsers.ChoiceOption<int?>(
        "--connectivity",
        "4 or 8; with --3d, 6, 18 or 26. By default the highest, with which corners touch.",
        ("4", 4), ("8", 8), ("6", 6), ("18", 18), ("26", 26));

    private readonly Option<double?> split = Parsers.NumberOption(
        "--split", "DEPTH", "Part touching objects at any neck that is deeper than this, in pixels. Alone, 1.",
        0.0, double.MaxValue, alone: 1.0);
    private readonly Option<Size?> join = Parsers.GapOption(
        "--join", "Group pieces with at most W columns and H rows between them, such as a word's letters.");

    private readonly Option<int?> minArea =
        Parsers.NumberOption("--min-area", "PIXELS", "Drop smaller components.", 0, int.MaxValue);
    private readonly Option<int?> maxArea =
        Parsers.NumberOption("--max-area", "PIXELS", "Drop larger components.", 1, int.MaxValue);
    private readonly Option<bool> excludeBorder =
        Parsers.Switch("--exclude-border", "Drop components that touch the edge.");
    private readonly Option<int?> keepLargest = Parsers.NumberOption(
        "--keep-largest", "N", "Of those left, keep the N largest. Alone, it keeps one.", 1, int.MaxValue, alone: 1);

    private readonly Option<Measures> measure =
        Parsers.ListOption<Measures>("--measure", "Add these columns to the CSV and the GeoJSON.");
    private readonly Option<Calibration?> pixelSize = Parsers.FormOption(
        "--pixel-size",
        "SIZE",
        "A pixel's real size, in place of the file's: 0.5um, 0.5x0.6um or, with a depth, 0.5x0.5x2um.",
        "a size such as 0.5um or 0.5x0.5x2um",
        Calibration.Parse);
    private readonly Option<string> csv = Parsers.FileOption(
        "--csv", "Write a row for each component. With -, to standard output.", LabelTable.StandardOutput);
    private readonly Option<string> output = Parsers.FileOption(
        "--output", "Write the annotated picture. With several inputs, each one's name is added to FILE.");
    private readonly Option<string> labels = Parsers.FileOption("--labels", "Write the label image, as .tif or .png.");
    private readonly Option<string> mask = Parsers.FileOption("--mask", "Write the cleaned mask.");
    private readonly Option<string> geoJson = Parsers.FileOption(
        "--geojson", "Write the components as polygons: on a GeoTIFF's map for QGIS, else in pixels for QuPath.");
    private readonly Option<CclBackend> backend = Parsers.BackendOption();

    public void AddTo(Command command)
    {
        Option[] all =
        [
            volume, stack, band, threshold, level, local, offset, invert, values, background, open, close, fillHoles,
            connectivity, split, join, minArea, maxArea, excludeBorder, keepLargest, measure, pixelSize, csv, output,
            labels, mask, geoJson, backend,
        ];
        Array.ForEach(all, command.Add);
    }

    public LabelSettings Read(ParseResult parsed)
    {
        var settings = new LabelSettings
        {
            Backend = parsed.GetValue(backend),
            IsVolume = parsed.GetValue(volume),
            Connectivity = parsed.GetValue(connectivity) ?? (parsed.GetValue(volume) ? 26 : 8),
            Stack = parsed.GetValue(stack),
            Band = parsed.GetValue(band),
            Threshold = new Threshold(
                parsed.GetValue(threshold),
                parsed.GetValue(level),
                parsed.GetValue(invert),
                parsed.GetValue(local) is { } block ? new LocalThreshold(block, parsed.GetValue(offset)) : null),
            JoinsValues = parsed.GetValue(values),
            Background = parsed.GetValue(background),
            OpenRadius = parsed.GetValue(open) ?? 0,
            CloseRadius = parsed.GetValue(close) ?? 0,
            FillHoles = parsed.GetValue(fillHoles),
            SplitDepth = parsed.GetValue(split),
            JoinGap = parsed.GetValue(join),
            MinArea = parsed.GetValue(minArea) ?? 0,
            MaxArea = parsed.GetValue(maxArea),
            KeepLargest = parsed.GetValue(keepLargest),
            ExcludeBorder = parsed.GetValue(excludeBorder),
            Measures = parsed.GetValue(measure),
            PixelSize = parsed.GetValue(pixelSize),
            Csv = parsed.GetValue(csv),
            Outputs = new OutputNames(
                parsed.GetValue(output), parsed.GetValue(labels), parsed.GetValue(mask), parsed.GetValue(geoJson)),
        };
        if (FindConflict(parsed, settings) is { } conflict)
        {
            throw new CommandException(conflict);
        }

        if (settings.Outputs.Annotated is { } annotated && !OutputFile.HasPictureExtension(annotated))
        {
            throw OutputFile.Unwritable(annotated, "the name must end in a picture format, such as .png or .jpg");
        }

        LabelImageFile.CheckFormat(settings.Outputs.Labels, isMask: false, settings.IsVolume);
        LabelImageFile.CheckFormat(settings.Outputs.Mask, isMask: true, settings.IsVolume);
        return settings;
    }

    private string? FindConflict(ParseResult parsed, LabelSettings settings)
    {
        string? Given(params Option[] options) =>
            options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false })?.Name;
        return settings switch
        {
            { Threshold: { Scaled: not null, Level: not null } } =>
                "--threshold and --level both set the level. Give one.",
            { Threshold.Local: not null } when Given(threshold, level) is { } name =>
                $"--local and {name} both set the level. Give one.",
            { Threshold.Local.Block: var block } when block % 2 == 0 =>
                $"--local takes an odd number, so that the block has a middle. Try {block + 1}.",
            { Threshold.Local: null } when Given(offset) is not null => "--offset needs --local.",
            { JoinsValues: true } when Given(threshold, level, local, invert, open, close) is { } name =>
                $"{name} is for masks, and cannot go with --values.",
            { JoinsValues: false, Background: not null } =>
                "--background needs --values. For dark objects on a bright ground, use --invert.",
            { IsVolume: false, Connectivity: not (4 or 8) } =>
                $"--connectivity takes one of 4, 8, not '{settings.Connectivity}', which needs --3d.",
            { IsVolume: true, Connectivity: 4 or 8 } =>
                $"With --3d, --connectivity takes one of 6, 18, 26, not '{settings.Connectivity}'.",
            { IsVolume: true } when Given(split, join, geoJson) is { } name =>
                $"{name} is for pictures, and cannot go with --3d.",
            { IsVolume: true } when Math.Max(settings.OpenRadius, settings.CloseRadius) > LargestBall =>
                $"With --3d, --open and --close take a radius of at most {LargestBall}.",
            { SplitDepth: not null, JoinGap: not null } => "--join would undo --split. Give one.",
            { JoinGap: not null, Connectivity: 4 } =>
                "--join joins diagonal neighbours too, so it cannot go with --connectivity 4.",
            { IsVolume: true, Outputs.Annotated: not null } =>
                "--output draws a picture, and cannot go with --3d. Use --labels to save the volume.",
            { IsVolume: true } when (settings.Measures & (Measures.Shape | Measures.Outline)) != 0 =>
                "With --3d, --measure takes only intensity and physical.",
            { IsVolume: false, Stack: not null } => "--stack needs --3d.",
            { Stack: AxisKind.Channels, Band: not null } =>
                "--stack channels reads every channel, so it cannot go with --band.",
            { PixelSize: not null, Outputs: { Labels: null, Mask: null } }
                when !settings.Measures.HasFlag(Measures.Physical) =>
                "--pixel-size is for real units. Add --measure physical.",
            { Measures: not Measures.None, Csv: null, Outputs.GeoJson: null } =>
                "--measure adds columns to the table. Add --csv FILE, or --csv - to see it.",
            _ when settings.MinArea > settings.MaxArea =>
                $"--min-area {settings.MinArea} is above --max-area {settings.MaxArea}, so nothing could be kept.",
            _ => null,
        };
    }
}
