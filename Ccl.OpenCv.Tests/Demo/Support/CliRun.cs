using System.Globalization;

namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>How a run of the program ended.</summary>
internal sealed record CliRun(int ExitCode, string Output, string Error)
{
    public CliRun ShouldSucceed()
    {
        Assert.That((ExitCode, Error), Is.EqualTo((0, "")), Output);
        return this;
    }

    /// <summary>The rows of a table on standard output, by column name. No cell may hold a comma.</summary>
    public List<Dictionary<string, string>> Rows
    {
        get
        {
            string[][] lines = [.. Lines.Select(line => line.Split(','))];
            Assert.That(lines.Select(line => line.Length), Has.All.EqualTo(lines[0].Length), Output);
            return [.. lines[1..].Select(line => lines[0].Zip(line).ToDictionary())];
        }
    }

    public string[] Lines => Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public string[] Warnings =>
        [.. Error.Split('\n').Where(line => line.StartsWith("ccl: warning: ", StringComparison.Ordinal))];

    /// <summary>One column of the table on standard output, with spaces between its cells.</summary>
    public string Column(string name) => string.Join(' ', Rows.Select(row => row[name]));

    /// <summary>The cells of these columns, row by row.</summary>
    public double[] Numbers(string names) =>
        [.. Rows.SelectMany(
            row => names.Split(' ').Select(name => double.Parse(row[name], CultureInfo.InvariantCulture)))];

    public void ShouldFailWith(string cause)
    {
        Assert.That(Error.TrimEnd(), Does.StartWith("ccl: ").And.Contain(cause).And.Not.Contain("\n"));
        Assert.That(ExitCode, Is.EqualTo(2));
    }
}
