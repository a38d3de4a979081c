using System.CommandLine;
using System.Globalization;
using Ccl.Files.Disk;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Frames;
using Ccl.OpenCv.Demo.Scene;

namespace Ccl.OpenCv.Demo.Skin;

internal sealed class SkinCommand : Command
{
    // With no window there is no key to end a camera or the scene.
    private const int UnattendedFrames = 150;

    private readonly Argument<string?> input = Parsers.InputArgument<string?>(
        "CAMERA|VIDEO|IMAGE", "A camera's index or a file. By default camera 0, or a built-in scene if there is none.",
            ArgumentArity.ZeroOrOne);

    private readonly Option<string> output =
        Parsers.FileOption("--output", "Write the annotated video, or its last frame as a picture.");
    private readonly Option<string> csv =
        Parsers.FileOption("--csv", "Write a row for each region: its box, area and centroid.");
    private readonly Option<bool> track =
        Parsers.Switch("--track", "Add a column to the CSV: the number that stays with a region from frame to frame.");
    private readonly Option<CclBackend> backend = Parsers.BackendOption();
    private readonly Option<PixelConnectivity?> connectivity = Parsers.ChoiceOption<PixelConnectivity?>(
        "--connectivity",
        "With 8, the default, diagonal neighbours touch.",
        ("4", PixelConnectivity.Connectivity4),
        ("8", PixelConnectivity.Connectivity8));

    private readonly Option<int?> minArea = Parsers.NumberOption(
        "--min-area", "PIXELS", "Drop smaller regions. By default, 1/750 of the frame.", 0, int.MaxValue);
    private readonly Option<int?> frames =
        Parsers.NumberOption("--frames", "N", "Stop after this many frames.", 1, int.MaxValue);

    public SkinCommand(CancellationToken stop)
        : base("skin", "Find faces and hands by their colour, live or in a file. This is the default command.")
    {
        Add(input);
        Array.ForEach<Option>([output, csv, track, backend, connectivity, minArea, frames], Add);
        SetAction(parsed => Run(parsed.GetValue(input), Read(parsed), parsed.GetValue(frames), stop));
    }

    private SkinSettings Read(ParseResult parsed) => new()
    {
        Output = parsed.GetValue(output),
        Csv = parsed.GetValue(csv),
        WritesTracks = parsed.GetValue(track),
        Backend = parsed.GetValue(backend),
        Connectivity = parsed.GetValue(connectivity) ?? PixelConnectivity.Connectivity8,
        MinArea = parsed.GetValue(minArea),
    };

    private static void Run(string? input, SkinSettings settings, int? frameLimit, CancellationToken stop)
    {
        string[] inputs = input is null ? [] : [input];
        SkinRecorder.CheckFormat(settings.Output);
        OutputFile.Check([settings.Output, settings.Csv], inputs);
        using IFrameSource source = Open(input);

        // A file that goes to a file is a batch job: nobody wants to sit through it.
        bool namesOutput = settings.Output is not null || settings.Csv is not null;
        using SkinWindow? window = source.Info.IsFile && namesOutput ? null : SkinWindow.TryOpen();
        if (window is null && !namesOutput)
        {
            Terminal.Say("There is no display, so the results go to files.");
            string stem = OutputFile.InDefaultFolder($"{source.Info.Name}-skin");
            settings = settings with
            {
                Output = stem + (source.Info.Kind == SourceKind.Picture ? ".png" : ".mp4"),
                Csv = stem + ".csv",
            };
            OutputFile.Check([settings.Output, settings.Csv], inputs);
        }

        if (settings is { WritesTracks: true, Csv: null })
        {
            throw new CommandException("--track adds a column to the table. Add --csv FILE.");
        }

        if (window is null && !source.Info.IsFile)
        {
            frameLimit ??= UnattendedFrames;
        }

        using var session = new SkinSession(source, settings);
        session.Run(window, frameLimit, stop);
    }

    private static IFrameSource Open(string? input)
    {
        if (input is null)
        {
            if (CameraSource.Open(0) is { } camera)
            {
                return camera;
            }

            Terminal.Say("No camera was found, so this is the built-in scene.");
            return new SceneSource();
        }

        if (int.TryParse(input, NumberStyles.None, CultureInfo.InvariantCulture, out int index))
        {
            return CameraSource.Open(index)
                ?? throw new CommandException(
                    $"Camera {index} was not found: it is not plugged in, or access to cameras is switched off.");
        }

        return InputFile.HasPictureExtension(input) ? new PictureSource(input) : new VideoSource(input);
    }
}
