using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Timing;
using Spectre.Console;

namespace Ccl.OpenCv.Demo.Compare;

internal static class ComparisonReport
{
    public static ExitCode Print(IReadOnlyList<Comparison> comparisons, bool isVideo)
    {
        foreach (Comparison comparison in comparisons)
        {
            Terminal.Say(
                $"{(int)comparison.Connectivity}-connected: {(isVideo ? "up to " : "")}n={comparison.LabelCount}, "
                    + "background included");
            AnsiConsole.Write(Tabulate(comparison));
        }

        Trial[] trials = [.. comparisons.SelectMany(comparison => comparison.Trials)];
        foreach (string reason in trials.Select(trial => trial.FallbackReason).OfType<string>().Distinct())
        {
            Terminal.Say(reason);
        }

        Terminal.Say("Times are medians after warm-up, with outputs reused and transfers included.");
        if (trials.Any(trial => !trial.Device.IsHardware))
        {
            Terminal.Say("A software device runs on the CPU: its time says nothing about a GPU.");
        }

        bool isIdentical = comparisons.All(comparison => comparison.IsIdentical);
        Terminal.Say(isIdentical
            ? "Every bit of the labels, stats and centroids matches OpenCV."
            : "The results DIFFER from OpenCV's.");
        return isIdentical ? ExitCode.Success : ExitCode.Different;
    }

    private static Table Tabulate(Comparison comparison)
    {
        Table table = Terminal.NewTable("Device", "Ours", "OpenCV", "Speed-up", "Result");
        foreach (Trial trial in comparison.Trials)
        {
            table.AddRow(
                Markup.Escape(trial.Device.ToString()),
                trial.Time.On(trial.Device),
                comparison.OpenCvTime.ToString(),
                $"{comparison.OpenCvTime.MedianMilliseconds / trial.Time.MedianMilliseconds:0.00}x",
                $"[{(trial.Difference is null ? "green" : "red")}]{trial.Verdict}[/]");
        }

        return table;
    }
}
