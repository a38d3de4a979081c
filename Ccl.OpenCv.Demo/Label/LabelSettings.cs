using Ccl.Files.Pictures;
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

    public required Threshold Threshold { get; init; }

    public required bool JoinsValues { get; init; }

    public required string? Background { get; init; }

    public required int OpenRadius { get; init; }

    public required int CloseRadius { get; init; }

    public required bool FillHoles { get; init; }

    public required int MinArea { get; init; }

    public required int? MaxArea { get; init; }

    public required int? KeepLargest { get; init; }

    public required bool ExcludeBorder { get; init; }

    public required Measures Measures { get; init; }

    public required string? Csv { get; init; }

    public required OutputNames Outputs { get; init; }

    /// <summary>The label image is the costly output, so it is made only if it will be used.</summary>
    public LabelOutputs Needed =>
        Outputs.All.Any() || Measures.HasFlag(Measures.Intensity)
            ? LabelOutputs.Stats | LabelOutputs.Labels
            : LabelOutputs.Stats;

    public Segmentation Segment(string path, Picture picture) =>
        JoinsValues
            ? Segmentation.ByValue(path, picture, Background)
            : Segmentation.ByThreshold(path, picture, Threshold);

    /// <summary>A name is data in a file or a pipe, and must be harmless on a screen.</summary>
    public string NameInTable(string path) =>
        Csv == LabelTable.StandardOutput && Terminal.Streams.IsOutputShown ? Terminal.AsText(path) : path;

    /// <summary>The first line of an input's report.</summary>
    public string Summarise(string path, int count, string size, string method)
    {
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
            size,
            Band is null ? null : $"band {Band}",
            method,
            OpenRadius > 0 ? "opened" : null,
            CloseRadius > 0 ? "closed" : null,
            FillHoles ? "holes filled" : null,
            $"{Connectivity}-connected",
            ExcludeBorder ? "none on the border" : null,
            KeepLargest is null ? null : $"the largest {KeepLargest}",
        ];
        return $"{path}: {Terminal.Count(count, "component")}{limits} ({string.Join(", ", steps.OfType<string>())})";
    }
}
