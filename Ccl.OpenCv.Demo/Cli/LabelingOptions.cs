using System.CommandLine;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>The options of <c>skin</c> that say how to label and what to write.</summary>
internal sealed class LabelingOptions(string outputHelp, string minAreaDefault)
{
    public Option<string> Output { get; } = Parsers.FileOption("--output", outputHelp);

    public Option<string> Csv { get; } = Parsers.FileOption("--csv", "Write a row for each component: its box, area and centroid.");

    public Option<CclBackend> Backend { get; } = NewBackendOption();

    public Option<PixelConnectivity?> Connectivity { get; } = Parsers.ChoiceOption<PixelConnectivity?>(
        "--connectivity",
        "With 8, the default, diagonal neighbours touch.",
        ("4", PixelConnectivity.Connectivity4),
        ("8", PixelConnectivity.Connectivity8));

    public Option<int?> MinArea { get; } = Parsers.NumberOption(
        "--min-area", "PIXELS", $"Drop smaller components. By default, {minAreaDefault}.", 0, int.MaxValue);

    public static Option<CclBackend> NewBackendOption() => Parsers.ChoiceOption(
        "--backend",
        "Where to label. By default, what CCL_BACKEND names, else a hardware GPU, else the CPU. fastest times them on your frames.",
        ("auto", CclBackend.Auto),
        ("fastest", CclBackend.Fastest),
        ("directx", CclBackend.DirectX),
        ("vulkan", CclBackend.Vulkan),
        ("cpu", CclBackend.Cpu));

    public void AddTo(Command command) => Array.ForEach<Option>([Output, Csv, Backend, Connectivity, MinArea], command.Add);

    public LabelingSettings Read(ParseResult parsed) => new(
        parsed.GetValue(Output),
        parsed.GetValue(Csv),
        parsed.GetValue(Backend),
        parsed.GetValue(Connectivity) ?? PixelConnectivity.Connectivity8,
        parsed.GetValue(MinArea));
}
