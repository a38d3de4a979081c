using System.CommandLine;
using Ccl.Files.Disk;
using Ccl.Files.Tables;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Label;

internal sealed class LabelCommand : Command
{
    private readonly Argument<string[]> images = Parsers.InputArgument<string[]>(
        "IMAGE|FOLDER", "The pictures or masks, or folders of them.", ArgumentArity.OneOrMore);
    private readonly LabelFlags flags = new();

    public LabelCommand(CancellationToken stop)
        : base("label", "Label and measure the components of pictures, label images and volumes.")
    {
        Add(images);
        flags.AddTo(this);
        SetAction(parsed =>
            (int)Run([.. parsed.GetRequiredValue(images).SelectMany(InputFile.Expand)], flags.Read(parsed), stop));
    }

    private static ExitCode Run(string[] named, LabelSettings settings, CancellationToken stop)
    {
        if (settings.Csv == LabelTable.StandardOutput)
        {
            Terminal.ReserveOutput();
        }

        // A folder's table and output names do not change with the number of pictures in it.
        string[] files = [.. named.SelectMany(path => Directory.Exists(path) ? InputFile.ListPictures(path) : [path])];
        string[] inputs = settings.IsVolume ? named : files;
        bool isBatch = inputs.Length > 1 || (!settings.IsVolume && named.Any(Directory.Exists));
        OutputNames[] outputs = isBatch ? settings.Outputs.ForEach(inputs) : [settings.Outputs];
        OutputFile.Check([.. outputs.SelectMany(names => names.All), settings.CsvFile], files);

        using var table = new LabelTable(settings.Csv, isBatch ? inputs : null, Terminal.Streams.OpenOutput);
        using IInputLabeler labeler = settings.IsVolume
            ? new VolumeLabeler(settings, table)
            : new PictureLabeler(settings, table);
        bool anyFailed = false;
        bool IsStopped() => stop.IsCancellationRequested || table.IsUnwanted;
        Terminal.WithProgress("Labeling", inputs.Length, step =>
        {
            foreach ((string input, OutputNames names) in inputs.Zip(outputs).TakeWhile(_ => !IsStopped()))
            {
                anyFailed |= !TryLabel(labeler, input, settings, names);
                step();
            }
        });

        // A table of some of the inputs must not pass for one of them all.
        if (!IsStopped() && table.Commit())
        {
            Terminal.Say($"Wrote {settings.Csv}");
        }

        return anyFailed ? ExitCode.Failure : ExitCode.Success;
    }

    /// <summary>One bad file does not stop a batch.</summary>
    private static bool TryLabel(IInputLabeler labeler, string path, LabelSettings settings, OutputNames outputs)
    {
        try
        {
            using var input = new LabelInput(path, settings, outputs);
            labeler.Label(path, input, outputs);
            return true;
        }
        catch (Exception exception) when (exception is FileException or OpenCVException or OutOfMemoryException)
        {
            Terminal.Complain(
                exception is FileException
                    ? exception.Message
                    : $"Cannot label '{path}'. {CommandLine.Explain(exception)}");
            return false;
        }
    }
}
