using System.Text.RegularExpressions;
using Spectre.Console;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>Everything that the commands print.</summary>
internal static partial class Terminal
{
    private static bool isOutputReserved, isBarShown;

    public static StandardStreams Streams { get; private set; } = StandardStreams.OfProcess();

    public static void Attach(StandardStreams streams)
    {
        (Streams, isOutputReserved) = (streams, false);
        ReportTo(streams.Output, streams.IsOutputShown);
    }

    /// <summary>Leaves standard output to a table, by sending everything else to standard error.</summary>
    public static void ReserveOutput()
    {
        isOutputReserved = true;
        ReportTo(Streams.Error, Streams.IsErrorShown);
    }

    public static void Say(string line) => AnsiConsole.WriteLine(AsText(line));

    public static void SayDevice(CclDevice device, string? fallbackReason) =>
        Say($"  {device}{(fallbackReason is null ? "" : $", because {fallbackReason}")}");

    public static void Complain(string cause)
    {
        string line = $"ccl: {AsText(cause).Trim()}";
        if (isBarShown && Streams.IsErrorShown)
        {
            // The bar would be drawn over a line that it did not know of.
            Say(line);
        }
        else
        {
            Streams.Error.WriteLine(line);
        }
    }

    /// <summary>Warnings about a file that was read all the same. They leave the exit code alone.</summary>
    public static void Note(string path, IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            Complain($"warning: {path}: {note}");
        }
    }

    /// <summary>Spells out what a terminal would obey. A file's name, or its tags, may hold anything.</summary>
    public static string AsText(string text) => Controls().Replace(text, control => control.Value[0] switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        <= '\xFF' and var code => $@"\x{(int)code:X2}",
        var code => $@"\u{(int)code:X4}",
    });

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static Table NewTable(params string[] headings) =>
        new Table().Border(TableBorder.Rounded).AddColumns(headings);

    /// <summary>
    /// Runs <paramref name="work"/>, which calls its argument after each step, under a bar if someone is watching.
    /// </summary>
    public static void WithProgress(string title, int? steps, Action<Action> work)
    {
        // A table that goes to the same screen would tear the bar.
        bool hasScreen = isOutputReserved ? !Streams.IsOutputShown : Streams.IsOutputShown;
        if (steps == 1 || !hasScreen || !AnsiConsole.Profile.Capabilities.Interactive)
        {
            work(() => { });
            return;
        }

        AnsiConsole.Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask bar = context.AddTask(Markup.Escape(AsText(title)), maxValue: steps ?? int.MaxValue)
                    .IsIndeterminate(steps is null);
                isBarShown = true;
                try
                {
                    work(() => bar.Increment(1));
                }
                finally
                {
                    isBarShown = false;
                }
            });
    }

    private static void ReportTo(TextWriter writer, bool isShown)
    {
        AnsiConsole.Console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isShown ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = isShown ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isShown)
        {
            // A script wants each line whole.
            AnsiConsole.Profile.Width = short.MaxValue;
        }
    }

    // Control codes, line separators, and the marks that reverse the direction of text.
    [GeneratedRegex(@"[\p{Cc}\u2028-\u202E\u2066-\u2069]")]
    private static partial Regex Controls();
}
