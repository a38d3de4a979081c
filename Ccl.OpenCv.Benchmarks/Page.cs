using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>
/// Refills the performance page. Each block from <c>&lt;!-- bench ARGUMENTS --&gt;</c> to <c>&lt;!-- end --&gt;</c>
/// receives what that command prints, in a process of its own, so that no table inherits another's heap.
/// </summary>
internal static partial class Page
{
    /// <summary>The command that prints only the first line, which describes the machine.</summary>
    public const string Machine = "machine";

    /// <param name="settings">Passed on to each command.</param>
    /// <param name="page">Saved after each block.</param>
    /// <param name="only">The commands to run, or none for all.</param>
    public static void Refill(Settings settings, FileInfo page, string[] only)
    {
        string text = File.ReadAllText(page.FullName);
        string[] commands = Commands(text);
        if (only.Except(commands.Select(NameOf)).FirstOrDefault() is { } unknown)
        {
            throw new InvalidDataException($"{page} has no block for {unknown}.");
        }

        if (commands.Length == 0)
        {
            throw new InvalidDataException($"{page} has no blocks to refill.");
        }

        List<string> failed = [];
        foreach (string command in commands.Where(command => only.Length == 0 || only.Contains(NameOf(command))))
        {
            long start = Stopwatch.GetTimestamp();
            if (Child.Print([.. command.Split(' '), .. settings.Arguments]) is not var (machine, tables))
            {
                failed.Add(command);
                continue;
            }

            string body = command == Machine ? machine : Heading().Replace(tables, "**$1**").Trim();
            text = Block().Replace(text, block => block.Groups["command"].Value == command
                ? $"<!-- bench {command} -->\n\n{body.ReplaceLineEndings("\n")}\n\n<!-- end -->"
                : block.Value);
            File.WriteAllText(page.FullName, text);
            Console.WriteLine($"{Stopwatch.GetElapsedTime(start).TotalSeconds,5:F0} s  {command}");
        }

        if (failed.Count != 0)
        {
            throw new InvalidDataException($"These failed, and are unchanged: {string.Join(", ", failed)}");
        }
    }

    /// <summary>The command of each block, with its arguments.</summary>
    public static string[] Commands(string text) =>
        [.. Block().Matches(text).Select(block => block.Groups["command"].Value)];

    public static string NameOf(string command) => command.Split(' ')[0];

    [GeneratedRegex("<!-- bench (?<command>[^>]+) -->.*?<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^### ([^\r\n]+)", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
