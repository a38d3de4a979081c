using Spectre.Console;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>Everything that the commands print.</summary>
internal static class Terminal
{
    private static bool isOutputReserved, isBarShown;

    public static void Prepare() => KeepLinesWhole(Console.IsOutputRedirected);

    /// <summary>Leaves standard output to a table, by sending everything else to standard error.</summary>
    public static void ReserveOutput()
    {
        isOutputReserved = true;
        AnsiConsole.Console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = Console.IsErrorRedirected ? InteractionSupport.No : InteractionSupport.Yes,
        });
        KeepLinesWhole(Console.IsErrorRedirected);
    }

    public static void Say(string line) => AnsiConsole.WriteLine(line);

    public static void SayDevice(CclDevice device, string? fallbackReason) =>
        Say($"  {device}{(fallbackReason is null ? "" : $", because {fallbackReason}")}");

    public static void Complain(string cause)
    {
        string line = $"ccl: {cause.ReplaceLineEndings(" ").Trim()}";
        if (isBarShown && !Console.IsErrorRedirected)
        {
            // The bar would be drawn over a line that it did not know of.
            Say(line);
        }
        else
        {
            Console.Error.WriteLine(line);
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

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static Table NewTable(params string[] headings) => new Table().Border(TableBorder.Rounded).AddColumns(headings);

    /// <summary>Runs <paramref name="work"/>, which calls its argument after each step, under a bar if someone is watching.</summary>
    public static void WithProgress(string title, int? steps, Action<Action> work)
    {
        // A table that goes to the same screen would tear the bar.
        bool hasScreen = isOutputReserved ? Console.IsOutputRedirected : !Console.IsOutputRedirected;
        if (steps == 1 || !hasScreen || !AnsiConsole.Profile.Capabilities.Interactive)
        {
            work(() => { });
            return;
        }

        AnsiConsole.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask bar = context.AddTask(Markup.Escape(title), maxValue: steps ?? int.MaxValue).IsIndeterminate(steps is null);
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

    private static void KeepLinesWhole(bool isRedirected)
    {
        if (isRedirected)
        {
            // A script wants each line whole.
            AnsiConsole.Profile.Width = short.MaxValue;
        }
    }
}
