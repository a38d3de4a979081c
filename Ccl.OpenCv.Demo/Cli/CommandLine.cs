using System.CommandLine;
using Ccl.Files.Disk;
using Ccl.OpenCv.Demo.Compare;
using Ccl.OpenCv.Demo.Devices;
using Ccl.OpenCv.Demo.Label;
using Ccl.OpenCv.Demo.Skin;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>Parses the arguments, runs one command, and turns its failure into one line.</summary>
internal static class CommandLine
{
    private const string NoNativeOpenCv =
        "OpenCV's native library could not be loaded. On Debian or Ubuntu, install libgtk-3-0, libdrm2 and libatomic1; "
            + "on Windows Server, Media Foundation.";

    public static ExitCode Run(string[] args, StandardStreams streams, CancellationToken stop)
    {
        Terminal.Attach(streams);
        var skin = new SkinCommand(stop);
        var label = new LabelCommand(stop);
        var root = new Command(
            "ccl", "Finds and measures connected components: OpenCV's answer, on a GPU or a vectorised CPU back end.")
        {
            skin,
            label,
            new CompareCommand(stop),
            new DevicesCommand(),
            Examples.NewHelpOption(),
            new VersionOption(),
        };

        // Without a replacer, a file named @x.png is not taken for a list of arguments.
        ParseResult parsed = root.Parse(
            NamesNoCommand(args, root) ? [skin.Name, .. args] : Parsers.PartFilesFromOptions(args, label),
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string cause = parsed.UnmatchedTokens is [string word, ..]
                ? $"'{word}' is not expected here."
                : parsed.Errors[0].Message;
            Terminal.Complain($"{cause} See ccl --help.");
            return ExitCode.Failure;
        }

        try
        {
            var code = (ExitCode)parsed.Invoke(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                Output = streams.Output,
                Error = streams.Error,
            });
            return code == ExitCode.Success && stop.IsCancellationRequested ? ExitCode.Interrupted : code;
        }
        catch (Exception exception) when (Explain(exception) is { } cause)
        {
            Terminal.Complain(cause);
            return ExitCode.Failure;
        }
    }

    /// <summary>
    /// True for nothing, an option, a camera or a file. Any other word is a command, perhaps misspelt.
    /// </summary>
    private static bool NamesNoCommand(string[] args, Command root) => args switch
    {
        [] => true,
        [var first, ..] when root.Subcommands.Any(command => command.Name == first) => false,
        [var first, ..] when root.Options.Any(option => option.Name == first || option.Aliases.Contains(first)) =>
            false,
        [var first, ..] => !first.All(char.IsLetter) || File.Exists(first),
    };

    /// <summary>Null for a bug, which keeps its stack trace.</summary>
    public static string? Explain(Exception exception) => exception switch
    {
        CommandException or FileException or IOException or UnauthorizedAccessException => exception.Message,
        CclDeviceException => exception.Message.ReplaceLineEndings(" "),
        OpenCVException => $"OpenCV failed: {exception.Message.ReplaceLineEndings(" ")}",
        OutOfMemoryException => "There is not enough memory for this picture.",
        DllNotFoundException => NoNativeOpenCv,
        { InnerException: { } inner } => Explain(inner),
        _ => null,
    };
}
