using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;
using Ccl.Files.Tables;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Measuring;
using Ccl.OpenCv.Demo.Segmenting;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>What the user gave for the <see cref="LabelFlags"/>.</summary>
internal sealed record LabelSettings
{
    public required CclBackend Backend { get; init; }

    public required bool IsVolume { get; init; }

    public required int Connectivity { get; init; }

    public required int? Band { get; init; }

    public required AxisKind? Stack { get; init; }

    public required Threshold Threshold { get; init; }

    public required bool JoinsValues { get; init; }

    public required string? Background { get; init; }

    public required int OpenRadius { get; init; }

    public required int CloseRadius { get; init; }

    public required bool FillHoles { get; init; }

    public required double? SplitDepth { get; init; }

    public required Size? JoinGap { get; init; }

    public required int MinArea { get; init; }

    public required int? MaxArea { get; init; }

    public required int? KeepLargest { get; init; }

    public required bool ExcludeBorder { get; init; }

    public required Measures Measures { get; init; }

    public required Calibration? PixelSize { get; init; }

    public required string? Csv { get; init; }

    public string? CsvFile => Csv == LabelTable.StandardOutput ? null : Csv;

    public required OutputNames Outputs { get; init; }

    /// <summary>The label image is the costly output, so it is made only if it will be used.</summary>
    public LabelOutputs Needed => LabelOutputs.Stats
        | (Outputs.HasPictures || Measures.HasFlag(Measures.Intensity) ? LabelOutputs.Labels : 0)
        | (Outputs.GeoJson is not null ? LabelOutputs.Regions : 0)
        | (Measures.HasFlag(Measures.Physical | Measures.Outline) ? LabelOutputs.Regions : 0);

    /// <summary>A name is data in a file or a pipe, and must be harmless on a screen.</summary>
    public string NameInTable(string path) =>
        Csv == LabelTable.StandardOutput && Terminal.Streams.IsOutputShown ? Terminal.AsText(path) : path;

    /// <summary>The first line of an input's report.</summary>
    public string Summarise(string path, LabelInput input, int count)
    {
        (int width, int rows) = input.Picture.Pixels.Size();
        string unit = IsVolume ? "voxels" : "pixels";
        string limits = (MinArea, MaxArea) switch
        {
            ( > 1, { } most) => $" of {MinArea} to {most} {unit}",
            ( > 1, null) => $" of at least {MinArea} {unit}",
            (_, { } most) => $" of at most {most} {unit}",
            _ => "",
        };
        string?[] steps =
        [
            IsVolume ? $"{width}x{rows / input.Depth}x{input.Depth}" : $"{width}x{rows}",
            Band is null ? null : $"band {Band}",
            input.Segmentation.Method,
            OpenRadius > 0 ? "opened" : null,
            CloseRadius > 0 ? "closed" : null,
            FillHoles ? "holes filled" : null,
            $"{Connectivity}-connected",
            SplitDepth is null ? null : $"split at depth {SplitDepth}",
            JoinGap is { } gap ? $"joined within {gap.Width}x{gap.Height}" : null,
            ExcludeBorder ? "none on the border" : null,
            KeepLargest is null ? null : $"the largest {KeepLargest}",
            input.Scale is { } scale ? $"{unit} of {scale.Describe(withDepth: IsVolume)}" : null,
        ];
        return $"{path}: {Terminal.Count(count, "component")}{limits} ({string.Join(", ", steps.OfType<string>())})";
    }
}
